// Picks the cheapest way to step from a frontier.

import { decoderOf } from '../codecs/decoder.js'
import type { VertexSubset } from '../frontier/vertex-subset.js'
import type { Adjacency } from '../graph/adjacency.js'
import type { LigraGraph } from '../graph/graph.js'
import type { Traversal } from '../tuning.js'
import type { EdgeOperator } from './operator.js'

/** Pushing by owner is about this much cheaper for each edge than pushing with atomics. */
const OWNER_ADVANTAGE = 3
/** In the time that a pull takes to scan one entry. */
const COSTS = { pushedEdge: 4, ownedEdge: 3, pushedList: 24, soughtList: 150, pulledList: 8 }
const OWNED_RANGES_PER_THREAD = 2
const [SAMPLES, PROBED_EDGES] = [256, 32]

export interface Step {
  operator: EdgeOperator
  /** The lists that a pull would read. */
  backLists: Adjacency[]
  frontier: VertexSubset
  edges: number
}

export const ownedRangeCount = ({ thread }: LigraGraph) => OWNED_RANGES_PER_THREAD * thread.count

/** So far below the graph's size that only a sparse push can be the cheapest. */
export const isNarrow = ({ vertices }: LigraGraph, size: number, edges: number) =>
  COSTS.pushedList * size + COSTS.pushedEdge * edges <= vertices / 2

/** Collective. */
export function chooseTraversal(graph: LigraGraph, step: Step): Traversal {
  const { vertices, tuning } = graph
  const { operator, backLists, edges } = step
  const { size } = step.frontier
  const arcs = backLists.length * backLists[0].offsets[vertices]
  // Each owner searches every list, and the result is not listed.
  const suitsOwners =
    edges >= size * ownedRangeCount(graph) * tuning.ownedStretch && edges >= vertices / 16
  const isDense =
    size + edges > tuning.denseFraction * (vertices + arcs) * (suitsOwners ? OWNER_ADVANTAGE : 1)
  const push = suitsOwners
    ? 'by-owner'
    : graph.thread.count > 1
      ? 'routed'
      : isDense
        ? 'dense-forward'
        : 'sparse'
  // Pulling reads every edge unless it can stop early; pushing reads only the frontier's.
  if (!operator.cond) return isDense && edges > arcs / 2 ? 'dense' : push
  const pushCost = suitsOwners
    ? COSTS.soughtList * ownedRangeCount(graph) * size + COSTS.ownedEdge * edges
    : COSTS.pushedList * size + COSTS.pushedEdge * edges
  const mayPull = pushCost > backLists.length * vertices
  return mayPull && backLists.length * pullCost(graph, step) < pushCost ? 'dense' : push
}

/** Collective. For one list, from even samples of the vertices that are open and the entries that would be read. */
function pullCost(graph: LigraGraph, { operator, backLists: [list], frontier }: Step): number {
  const { thread, vertices } = graph
  const { offsets } = list
  const { window, decode } = graph.kept(`probe ${list.name}`, () => {
    const window = new Uint32Array(PROBED_EDGES)
    return { window, decode: decoderOf(list.stored, window) }
  })
  const [first, last] = thread.share(SAMPLES)
  let cost = 0
  thread.barrier()
  for (let sample = first, vertex = 0; sample < last; sample++) {
    const place = (sample + 0.5) / SAMPLES
    if (operator.cond?.(Math.floor(place * vertices))) cost += COSTS.pulledList * vertices
    const edge = Math.floor(place * offsets[vertices])
    for (let high = vertices - 1; vertex < high; ) {
      const middle = (vertex + high) >>> 1
      if (offsets[middle + 1] > edge) high = middle
      else vertex = middle + 1
    }
    if (!operator.cond?.(vertex)) continue
    let earlier = decode(vertex, 0, Math.min(PROBED_EDGES, edge - offsets[vertex]))
    while (earlier > 0 && !frontier.has(window[earlier - 1])) earlier--
    if (earlier === 0) cost += offsets[vertices]
  }
  return vertices + thread.sum(cost) / SAMPLES
}
