// The plain data that passes between the calling thread and those of a run.

import type { GraphInfo } from '@graphmill/shard-format'
import type { EdgeDirection } from '@graphmill/shard-format/internal'
import type { StoredLists } from '../codecs/stored-lists.js'
import type { Tuning } from '../tuning.js'

/** All that the sizes of a run's arrays may depend on, apart from its parameters. */
export interface Shape {
  info: GraphInfo
  threads: number
  tuning: Tuning
  /** Whether the lists are under a codec. */
  isCoded: boolean
  /** Whether the graph has weights, and the job reads them. */
  isWeighted: boolean
}

/** A list's edges, regrouped for `edgeReduce`. */
export interface Tiles {
  /** Each edge's place in its block, above its other end's place in its segment. */
  edges: Int32Array
  /** Where each block starts, and the last one ends. */
  blocks: number[]
  /** For each block and segment, where that tile ends in `edges`. */
  ends: Uint32Array
}

/** What a run has derived from the graph, for later runs to use. */
export interface Derived {
  /** Undefined for a direction whose tiles were found not to be worth having. */
  tiles: Partial<Record<EdgeDirection, Tiles>>
  /** How often tiles were asked for, in all runs. */
  passes: number
  /** The time that this run spent on it. */
  seconds: number
}

/** What the threads of a run are given. */
export interface GraphData {
  /** The same in two runs only if the lists and tiles are. */
  identity: string
  shape: Shape
  out: StoredLists
  in: StoredLists
  /** Absent when the vertices are in id order. */
  ranks?: Uint32Array
  tiles: Derived['tiles']
  passes: number
  /** How much the run may allocate. */
  spareBytes: number
  /** How much of that one list's tiles, and first neighbours, may take. */
  cacheBytes: number
}
