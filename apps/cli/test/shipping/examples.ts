// Runs the manual's examples in a project of a user's.

import { exec } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { gzipSync } from 'node:zlib'
import { importGraph } from '@graphmill/graph-io'
import { Team } from '@graphmill/runtime'
import { expect } from 'vitest'
import { ROOT } from './repository.js'

/** As a user's shell would have it: with nothing of the npm that runs the tests, but its settings. */
export const environment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|config_(local_)?prefix|command)|INIT_CWD|NODE_PATH)/.test(name),
  ),
)

export async function shell(command, cwd) {
  try {
    return (await promisify(exec)(command, { cwd, env: environment, maxBuffer: 2 ** 26 })).stdout
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`)
  }
}

/** A folder inside the project, with the files that examples name. */
export async function folderFor(code, project) {
  const folder = mkdtempSync(join(project, 'example-'))
  const kitchen = readFileSync(join(ROOT, 'examples', 'kitchen.csv'))
  const files = {
    'kitchen.csv': kitchen,
    'edges.csv': kitchen,
    'edges.csv.gz': gzipSync(kitchen),
    'new-edges.csv': 'from,to,weight\nbread,toast,3\n',
    'ended.txt': 'rye flour\n',
    'changes.log.gz': gzipSync('bread toast 3\n- rye flour\n'),
  }
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true })
  cpSync(join(ROOT, 'examples', 'widest-path.mjs'), join(folder, 'widest-path.mjs'))
  if (code.includes('my-store') && !/import(Graph\(| \S+ )[^\n]*my-store/.test(code))
    await importGraph(join(folder, 'kitchen.csv'), join(folder, 'my-store'), {
      team: new Team({ threads: 1 }),
      durable: false,
    })
  return folder
}

/** A comment that starts with an arrow says what its line prints. */
export async function runScript(code, project, launcher = `"${process.execPath}"`) {
  const folder = await folderFor(code, project)
  writeFileSync(join(folder, 'example.mjs'), code)
  const printed = await shell(`${launcher} example.mjs`, folder)
  for (const [, promised] of code.matchAll(/\/\/ → (.*)/g))
    expect(printed.replace(/\s+/g, ' ')).toContain(promised)
  return printed
}
