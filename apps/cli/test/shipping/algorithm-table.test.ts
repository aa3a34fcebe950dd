// The manual's table of algorithms follows from their definitions. `npm test -- shipping --update` writes it anew.

import { join } from 'node:path'
import { ALGORITHMS } from '@graphmill/algorithms/internal'
import { enginesFor } from '@graphmill/runner/internal'
import { asFlag, option } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { ENGINES, ROOT, textOf } from './repository.js'

const PAGE = 'docs/algorithms.md'
const HEADER = ['Name', 'Options, with their defaults', 'What a vertex gets', 'Summary', 'Engines']

const lineOf = (cells) => `| ${cells.join(' | ')} |\n`
const code = (text) => `\`${text}\``

async function rowOf(algorithm) {
  const { name, parameters, source, manySources, paths, edges, value, summary, portable } =
    algorithm
  const options = [
    source && `${code('--source')}${source === 'required' ? ' (required)' : ''}`,
    manySources && code('--sources'),
    paths && code('--target'),
    ...Object.entries(parameters).map(([key, spec]) =>
      code(asFlag(option(key, spec.default || undefined))),
    ),
    edges && code('--edge-output'),
  ]
  const engines = (await enginesFor({ algorithm: name, parameters: {} })).map((each) => each.name)
  return [
    code(name),
    options.filter(Boolean).join(', '),
    value.meaning,
    Object.keys(summary).map(code).join(', '),
    engines.length === ENGINES.length
      ? 'all'
      : engines.join(', ') + (portable ? '; sampled, all' : ''),
  ]
}

test("the manual's table has every algorithm as it is defined", async () => {
  const rows = await Promise.all(Object.values(ALGORITHMS).map(rowOf))
  const table = [HEADER, HEADER.map(() => '---'), ...rows].map(lineOf).join('')
  const page = textOf(PAGE).replace(/^\| Name \| Options.*\n(\|.*\n)+/m, () => table)
  expect(page).toContain(table)
  await expect(page).toMatchFileSnapshot(join(ROOT, PAGE))
})
