import type { Verifier } from '../shared/check.js'
import { hasArc } from '../shared/lists.js'
import { forEachTriangle, verifier as ofTriangles } from '../triangles/verifier.js'

/** Counts the arcs among each vertex's neighbours, a triangle at a time. */
export const verifier: Verifier = {
  bytes: ofTriangles.bytes,
  verify(check) {
    const all = check.loadAlong('both')
    const links = new Float64Array(check.graph.vertices)
    const arcsBetween = (a: number, b: number) =>
      check.graph.directed ? Number(hasArc(all[0], a, b)) + Number(hasArc(all[0], b, a)) : 2
    const degrees = forEachTriangle(check, all, (a, b, c) => {
      links[a] += arcsBetween(b, c)
      links[b] += arcsBetween(a, c)
      links[c] += arcsBetween(a, b)
    })
    const coefficients = links.map(
      (count, vertex) => count && count / (degrees[vertex] * (degrees[vertex] - 1)),
    )
    check.expectValues(coefficients)
    check.expectSummary({
      average: coefficients.reduce((sum, value) => sum + value, 0) / Math.max(1, links.length),
    })
  },
}
