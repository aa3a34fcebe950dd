// graphology, from a project that has it installed. It runs on one thread.

import { createRequire } from 'node:module'
import { totalmem } from 'node:os'
import { resolve } from 'node:path'
import { InputError } from '@graphmill/runtime'
import { MIB } from '@graphmill/runtime/internal'
import { type Lab, type Measured, programPath } from '../lab.js'

const MODULES = ['graphology', 'graphology-metrics/centrality/pagerank']

export const LARGE_HEAP = `--max-old-space-size=${Math.floor(totalmem() / MIB / 2)}`

/** Where the project has these modules, if it does. */
export function graphologyModules(lab: Lab, names: string[]): string[] | undefined {
  const { graphology: given } = lab.options
  const { resolve: locate } = createRequire(resolve(given ?? '.', 'package.json'))
  try {
    return lab.peer(
      'graphology',
      names.map((name) => locate(name)),
    )
  } catch {
    if (given === undefined) return lab.peer<never>('graphology', undefined)
    const packages = names.map((name) => name.split('/')[0])
    throw new InputError(`${given} does not have ${packages.join(' and ')} installed.`)
  }
}

/** What runs PageRank from an undirected edge list. */
export function findGraphology(
  lab: Lab,
): ((file: string, rounds: number) => Promise<Measured>) | undefined {
  const modules = graphologyModules(lab, MODULES)
  return (
    modules &&
    ((file, rounds) =>
      lab.node([LARGE_HEAP, programPath('graphology-pagerank.mjs'), ...modules, file, `${rounds}`]))
  )
}
