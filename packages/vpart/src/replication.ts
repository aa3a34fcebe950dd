import { layoutEdges } from '@graphmill/out-of-core/internal'
import { Geometry, type Shape } from './layout/shape.js'

/** A mirror's place in the edges, and its value. */
const MIRROR_BYTES = 4 + 8

/**
 * The paper's two measures of a partitioning: the mean number of mirrors of a vertex that has edges,
 * and how much larger the mirrors and their bitmaps make the graph than one source table would.
 */
export function replicationOf(shape: Shape, mirrors: number, sources: number) {
  const { graph, orientation } = shape
  const edgeBytes = (graph.weights ? 12 : 4) * layoutEdges(graph, orientation)
  const plainBytes = edgeBytes + MIRROR_BYTES * sources + 8 * graph.vertices
  const addedBytes =
    MIRROR_BYTES * (mirrors - sources) + 2 * new Geometry(shape).groups * graph.vertices
  return {
    mirrors,
    replicationFactor: sources === 0 ? 1 : mirrors / sources,
    spaceOverhead: plainBytes === 0 ? 0 : addedBytes / plainBytes,
  }
}
