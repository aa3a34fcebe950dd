// What the two ways of turning ids into vertex numbers have in common.

import type { Arena } from '@graphmill/runtime/internal'
import type { GraphInfo } from '../schema/graph-info.js'
import type { Columns } from './columns.js'
import type { Block } from './edge-sink.js'
import type { BuildLoops } from './loops.js'
import type { Spill, SpillSite } from './spill.js'
import type { BuildOrder } from './vertex-order.js'

export interface NumberingContext extends SpillSite {
  loops: BuildLoops
  columns: Columns
  spool: Spill
  /** The whole team's memory; every thread sees the same bytes. */
  workspace: Arena
  stride: number
  blockRecords: number
  bipartite: boolean
  order: BuildOrder
}

/** Ids that edges name but that were not declared as vertices. */
export interface Undeclared {
  count: number
  /** The smallest of them. */
  example: string
}

/** Once ids are numbered, the dictionary is written and each block holds vertex numbers. */
export interface Numbering extends Pick<GraphInfo, 'vertices' | 'ids' | 'order'> {
  undeclared: Undeclared
}

export function recordCount(blocks: readonly Block[]): number {
  return blocks.reduce((sum, block) => sum + block.count, 0)
}

export function readBlock(spool: Spill, block: Block, stride: number, buffer: Uint32Array) {
  const records = buffer.subarray(0, block.count * stride)
  spool.read(records, block)
  return records
}
