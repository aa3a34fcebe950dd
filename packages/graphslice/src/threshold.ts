// The default degree threshold: the one with which a round is expected to send the fewest messages.
//
// A hub costs a message for each other worker that has one of its targets. Any other vertex's edges
// cost nothing of their own: a target costs a message for each other worker that has such an edge to
// it. The paper takes the number of workers, which would be best if those were not combined.

import type { View } from '@graphmill/engine/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { sidesOf } from './views.js'

/**
 * The histograms do not tell whose neighbours the busy vertices are. On a web crawl that makes low
 * thresholds seem far better than they are, so only higher ones are tried, and must gain enough.
 */
const [LEAST_THRESHOLD, LEAST_GAIN] = [64, 0.025]
/** For balance, a PreSeparator holds at most this share of a worker's edges. */
const MOST_SHARE = 1 / 64

type Degrees = Pick<GraphInfo, 'directed' | 'degrees'>
interface Group {
  vertices: number
  degree: number
}

const sumOf = (groups: Group[], term: (degree: number) => number) =>
  groups.reduce((sum, { vertices, degree }) => sum + vertices * term(degree), 0)

/** By the histogram's bins. Where a view has both sides, they are taken to go together. */
function groupsOf({ degrees }: Degrees, sides: ('out' | 'in')[]): Group[] {
  return sides.flatMap((side) =>
    degrees[side].histogram.slice(1).map((vertices, bin) => ({
      vertices: vertices / sides.length,
      degree: sides.length * Math.sqrt(2 ** bin * Math.min(degrees[side].max, 2 ** (bin + 1) - 1)),
    })),
  )
}

export function bestThreshold(graph: Degrees, view: View, workers: number): number {
  if (workers === 1) return Infinity
  const sources = groupsOf(graph, sidesOf(view, graph))
  const targets = groupsOf(
    graph,
    sidesOf(view === 'out' ? 'in' : view === 'in' ? 'out' : view, graph),
  )
  const arcs = sumOf(sources, (degree) => degree)
  const reached = (edges: number, share: number) => 1 - (1 - share / workers) ** edges
  function messagesWith(threshold: number): number {
    const lowShare = sumOf(sources, (degree) => (degree > threshold ? 0 : degree)) / arcs
    return (
      sumOf(sources, (degree) => (degree > threshold ? reached(degree, 1) : 0)) +
      sumOf(targets, (degree) => reached(degree, lowShare))
    )
  }
  let best = {
    threshold: LEAST_THRESHOLD,
    messages: (1 - LEAST_GAIN) * messagesWith(LEAST_THRESHOLD),
  }
  for (
    let threshold = 2 * LEAST_THRESHOLD;
    threshold <= (MOST_SHARE * arcs) / workers;
    threshold *= 2
  ) {
    const messages = messagesWith(threshold)
    if (messages < best.messages) best = { threshold, messages }
  }
  return best.threshold
}
