import type { ShardColumns, ValueUnit, Widths } from './shards/layout-file.js'
import type { OutEdgeWriter } from './shards/tile-writer.js'
import type { Sweep } from './sweep/sweep.js'

/** What makes one engine on intervals different from another. */
export interface IntervalDesign {
  name: string
  /** Its columns on disk beyond those of the in-shards, and what fills them. */
  outShardColumns?(widths: Widths, unit: ValueUnit): ShardColumns
  outEdgeWriter?: OutEdgeWriter
  /** How many copies of its values each edge has on disk. */
  valueCopies: number
  sweep: Sweep
  /** How many intervals the sweep has in memory at once. */
  subgraphs: number
  /** What the sweep takes for each edge and vertex of those, apart from the values, to give a program its edges whole. */
  edgeBytes(weightBytes: number): number
  vertexBytes: number
  /** What to tell a user whose update program does something that this engine cannot. */
  refusals?: { writingInEdges?: string; evolving?: string }
}
