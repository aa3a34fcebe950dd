import type { Job } from '@graphmill/engine'
import type { GraphInfo } from '@graphmill/shard-format'
import type { PagedGraph } from './paged-graph.js'

/** A built-in by a method that needs no rounds, and so takes as long on a deep graph as on any other. */
export interface Sequential {
  /** For each vertex: what its `perVertex` arrays take, and what those and its stacks do. */
  stateBytes: number
  scratchBytes: number
  /** How often it reads each list. Default: once. */
  sweeps?(graph: GraphInfo, job: Job): number
  /** Returns what gives each vertex's value, asked in their order. */
  run(graph: PagedGraph, job: Job): (vertex: number) => number
}
