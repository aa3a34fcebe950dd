// Shortest paths in a graph with hubs. Those hold most of the edges, and are so close to each other
// that only their lightest edges matter among them. So a first search drops every offer beyond a
// cutoff, a little past the busiest vertex, without looking at its target. The vertices that are
// left have few edges, and pull what was dropped.

import type { GraphInfo } from '@graphmill/shard-format'
import { vertexFilter } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import type { LigraGraph } from '../../graph/graph.js'
import { edgeMap } from '../../traversal/edge-map.js'
import type { EdgeOperator } from '../../traversal/operator.js'
import type { WeightSample } from './bucket-width.js'

type Screen = (to: number, distance: number) => boolean

/** In the order by degree. */
const HUB = 0
/** A vertex of the mean degree has about so many edges that are lighter than the span. */
const LIGHT_EDGES = 4
/** With weights more alike than this, few vertices would lie within the cutoff. */
const MOST_SPAN_PER_MEDIAN = 1 / 3

/** Hubs must come first, and the lists that a pull needs be the ones at hand. */
export const suitsCutoff = ({ directed, order }: GraphInfo) => !directed && order === 'degree'

export function cutoffNearHubs(
  graph: LigraGraph,
  distances: Float64Array,
  isBest: Screen,
  now: { span: number; cutoff: number },
) {
  const isBeyond = (vertex: number) => distances[vertex] >= now.cutoff
  const isPending = (vertex: number) => isBeyond(vertex) && distances[vertex] < Infinity
  let pulling: EdgeOperator | undefined

  return {
    // The hub's distance only falls, so whatever is dropped lies beyond the final cutoff too.
    screen: (to: number, distance: number) =>
      distance < distances[HUB] + now.span && isBest(to, distance),

    /** Collective. Runs the search, twice if it drops offers, and returns its steps. */
    around(
      search: (from: VertexSubset) => number,
      start: VertexSubset,
      operator: EdgeOperator,
      { quantile, degree }: WeightSample,
    ): number {
      const span = quantile(Math.min(1 / 2, LIGHT_EDGES / degree))
      now.span = span < MOST_SPAN_PER_MEDIAN * quantile(1 / 2) ? span : Infinity
      const steps = search(start)
      now.cutoff = distances[HUB] + now.span
      now.span = Infinity
      if (now.cutoff === Infinity) return steps
      for (let vertex = 0; vertex < distances.length; vertex++) isBest(vertex, distances[vertex])
      pulling ??= { ...operator, cond: isBeyond }
      edgeMap(graph, VertexSubset.all(graph), pulling, { traversal: 'dense' }).release()
      return steps + 1 + search(vertexFilter(graph, VertexSubset.all(graph), isPending))
    },
  }
}
