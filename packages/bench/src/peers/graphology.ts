// graphology, from a project that has it installed. It runs on one thread.

import { createRequire } from 'node:module'
import { totalmem } from 'node:os'
import { resolve } from 'node:path'
import { InputError } from '@graphmill/runtime'
import { MIB } from '@graphmill/runtime/internal'
import { type Lab, type Measured, programPath } from '../lab.js'

const MODULES = ['graphology', 'graphology-metrics/centrality/pagerank']

/** What runs PageRank from an undirected edge list. */
export function findGraphology(
  lab: Lab,
): ((file: string, rounds: number) => Promise<Measured>) | undefined {
  const { graphology: given } = lab.options
  const { resolve: locate } = createRequire(resolve(given ?? '.', 'package.json'))
  let modules: string[]
  try {
    modules = MODULES.map((name) => locate(name))
  } catch {
    if (given === undefined) return lab.peer<never>('graphology', undefined)
    throw new InputError(`${given} does not have graphology and graphology-metrics installed.`)
  }
  const heap = `--max-old-space-size=${Math.floor(totalmem() / MIB / 2)}`
  return lab.peer('graphology', (file: string, rounds: number) =>
    lab.node([heap, programPath('graphology-pagerank.mjs'), ...modules, file, `${rounds}`]),
  )
}
