// The help of one algorithm, which follows from its definition.

import { type AnyAlgorithm, defaultsOf } from '@graphmill/algorithms/internal'
import { ENGINES, enginesFor } from '@graphmill/runner/internal'
import { spell } from '@graphmill/runtime/internal'
import { Command, Option } from './commander.js'
import { flagFor } from './run-options.js'

/** Its own options, as the flags of `run` that they are. */
function flagsOf({ source, manySources, paths, parameters, edges, top }: AnyAlgorithm) {
  const need = source === 'required' ? 'required' : 'optional'
  const sourceHelp = `where to start (${need})${manySources ? '; may be repeated' : ''}`
  return [
    source && new Option('--source <id>', sourceHelp),
    manySources && new Option('--sources <file>', 'start from all the vertices that it lists'),
    paths && new Option('--target <id>', 'print a shortest path to this vertex'),
    ...Object.entries(parameters).map(([name, spec]) =>
      flagFor(name, { type: spec.type, takers: [['', spec]] }),
    ),
    edges && new Option('--edge-output <file>', `write ${edges.meaning}`),
    top === 'groups' && new Option('--groups <file>', "write each group's size, edges and cut"),
    new Option('--output <file>', 'write the value of every vertex'),
    new Option('--verify', 'check the answer by a second method'),
  ].filter((each) => each instanceof Option)
}

async function enginesOf(algorithm: AnyAlgorithm): Promise<string> {
  const parameters = defaultsOf(algorithm)
  const able = await enginesFor({ algorithm: algorithm.name, parameters })
  if (able.length === ENGINES.length)
    return 'It runs on every engine: in memory, from disk and on a cluster.'
  const names = able.map(({ name }) => name).join(', ')
  if (able.length > 1) return `It runs in memory and from disk, on ${names}.`
  const needs = algorithm.portableNeeds?.(parameters, false)
  return needs
    ? `It runs in memory, on ${names}. The other engines need ${spell(needs)}.`
    : `It runs only in memory, on ${names}.`
}

export async function algorithmHelp(algorithm: AnyAlgorithm): Promise<string> {
  const { name, about, source, value, summary } = algorithm
  const figures = Object.keys(summary).join(', ')
  const paragraphs = [
    about,
    `Each vertex gets ${value.meaning}.${figures && ` The summary has: ${figures}.`}`,
    await enginesOf(algorithm),
  ]
  const command = new Command(`graphmill run ${name}`)
    .usage(`<graph> ${source === 'required' ? '--source <id> ' : ''}[options]`)
    .description(paragraphs.join('\n\n'))
    .helpOption(false)
  for (const flag of flagsOf(algorithm)) command.addOption(flag)
  return `${command.helpInformation()}
"graphmill help run" has the options for reading the graph, for the result and
for memory. docs/algorithms.md has an example with its output, and its cost.
`
}
