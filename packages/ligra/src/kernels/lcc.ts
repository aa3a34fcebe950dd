// Local clustering coefficients, as LDBC Graphalytics defines them: the arcs among a vertex's
// neighbours, over those possible. An undirected edge is two arcs. They are counted as triangles are.

import { vertexSum } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import type { Made } from '../graph/arrays.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'
import { CORNER_ARRAYS, countCorners } from './triangles/triangles.js'

export const lcc: Kernel<'lcc'> = () => ({ run: withArrays(CORNER_ARRAYS, coefficients) })

function coefficients({ graph }: Input<'lcc'>, arrays: Made<typeof CORNER_ARRAYS>): ProgramOutput {
  const { directed } = graph.info
  const { corners: values, degrees } = arrays
  countCorners(graph, arrays, directed)
  const sum = vertexSum(graph, VertexSubset.all(graph), (vertex) => {
    const degree = degrees[vertex]
    if (degree > 1) values[vertex] = ((directed ? 1 : 2) * values[vertex]) / (degree * (degree - 1))
    return values[vertex]
  })
  return { values, iterations: 1, summary: { average: sum / Math.max(1, graph.vertices) } }
}
