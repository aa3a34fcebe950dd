import type { OutEdgeWriter } from './shards/build-shards.js'
import type { EdgeNeeds, Sweep } from './sweep/sweep.js'

/** What makes one engine on intervals different from another. */
export interface IntervalDesign {
  name: string
  /**
   * Its columns of edges on disk, in order, with their bytes for one edge. The builder fills
   * `sources`, `weights`, `byTarget` and any `targets`, and `outEdgeWriter` fills the rest.
   */
  edgeColumns(weightBytes: number): Record<string, number>
  outEdgeWriter?: OutEdgeWriter
  /** How many copies of its values each edge has on disk. */
  valueCopies: number
  sweep: Sweep
  /** How many intervals the sweep has in memory at once. */
  subgraphs: number
  /** What the sweep takes for each edge and vertex of those, apart from the values. */
  edgeBytes(needs: EdgeNeeds): number
  vertexBytes: number
  /** What to tell a user whose update program does something that this engine cannot. */
  refusals?: { writingInEdges?: string; evolving?: string }
}
