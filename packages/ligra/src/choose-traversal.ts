// Picks the cheapest way to step from a frontier.

import type { EdgeOperator } from './edge-steps.js'
import type { Adjacency, LigraGraph } from './graph.js'
import type { Traversal } from './tuning.js'

/** Pushing by owner is about this much cheaper for each edge than pushing with atomics. */
const OWNER_ADVANTAGE = 3
/** In the time of one pushed edge, or of finding one list, a pull scans this many entries. */
const PUSHED_EDGE_COST = 4
const PUSHED_VERTEX_COST = 48
const OWNED_RANGES_PER_THREAD = 2
const SAMPLES = 1024

export interface Step {
  operator: EdgeOperator
  /** The lists that a pull would read. */
  backLists: Adjacency[]
  size: number
  edges: number
}

export const ownedRangeCount = ({ thread }: LigraGraph) => OWNED_RANGES_PER_THREAD * thread.count

/** Collective. */
export function chooseTraversal(graph: LigraGraph, step: Step): Traversal {
  const { vertices, tuning } = graph
  const { operator, backLists, size, edges } = step
  const arcs = backLists.length * backLists[0].offsets[vertices]
  // Each owner searches every list, and the result is found by a scan of its bitmap.
  const suitsOwners =
    edges >= size * ownedRangeCount(graph) * tuning.ownedStretch && edges >= vertices / 16
  const denseAbove = tuning.denseFraction * (vertices + arcs) * (suitsOwners ? OWNER_ADVANTAGE : 1)
  if (size + edges > denseAbove) {
    // Pulling reads every edge unless it can stop early; pushing reads only the frontier's.
    if (operator.cond || edges > arcs / 2) return 'dense'
    return suitsOwners ? 'by-owner' : 'dense-forward'
  }
  if (suitsOwners) return 'by-owner'
  const pushCost = PUSHED_VERTEX_COST * size + PUSHED_EDGE_COST * edges
  const mayPull = operator.cond !== undefined && pushCost > vertices
  return mayPull && vertices + openShare(graph, step) * arcs < pushCost ? 'dense' : 'sparse'
}

/** Collective. The share of the edges whose target still takes updates, from an even sample. */
function openShare({ thread, vertices }: LigraGraph, { operator, backLists }: Step): number {
  const { offsets } = backLists[0]
  const [first, last] = thread.share(SAMPLES)
  let open = 0
  thread.barrier()
  for (let sample = first, vertex = 0; sample < last; sample++) {
    const edge = ((sample + 0.5) / SAMPLES) * offsets[vertices]
    for (let high = vertices - 1; vertex < high; ) {
      const middle = (vertex + high) >>> 1
      if (offsets[middle + 1] > edge) high = middle
      else vertex = middle + 1
    }
    if (operator.cond?.(vertex)) open++
  }
  return thread.sum(open) / SAMPLES
}
