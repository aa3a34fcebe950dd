import type { Engine, EngineSettings, PreparedGraph } from '@graphmill/engine'
import type { EdgeList } from '@graphmill/graph-io/internal'
import type { RunControl } from '@graphmill/runtime'
import type { StoreReader } from '@graphmill/shard-format'
import { estimateOf } from './plan.js'
import { SlicedGraph, supports } from './sliced-graph.js'

export type { SliceProgram, SliceRun, SliceVertex } from '@graphmill/engine'
export type { Separator, SliceEdge, SliceWorker } from '@graphmill/engine/internal'
export { joinMpi, type MpiWorld } from './mpi/world.js'
export type { Hash } from './slice/hash.js'

/** The GraphSlice engine. */
export const graphslice: Engine = {
  name: 'graphslice',
  supports,
  estimate: (graph, job, settings) => estimateOf(graph, job, settings),
  prepare: async (store, settings) => SlicedGraph.ofStore(store, settings),
}

/** A graph that the workers have read themselves. */
export interface SlicedEdgeList extends PreparedGraph {
  /** It has the graph's counts and ids, which jobs and results need, and none of its edges. */
  readonly store: StoreReader
  /** Edges that were merged into an earlier one. */
  readonly repeats: number
}

/** Has the workers read a file that `planEdgeList` accepted, a share each. Rejects with a `NotPlainError` if it needs an import after all. */
export function sliceEdgeList(
  list: EdgeList,
  settings: EngineSettings,
  control: RunControl = {},
): Promise<SlicedEdgeList> {
  return SlicedGraph.ofEdgeList(list, settings, control)
}
