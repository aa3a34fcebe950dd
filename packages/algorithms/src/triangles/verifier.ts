import type { Check, Verifier } from '../shared/check.js'
import { type Lists, listBytes } from '../shared/lists.js'

/** Merges sorted lists, where engines mark neighbours. */
export const verifier: Verifier = {
  bytes: (graph) => listBytes(graph, 'both') + 4 * graph.edges,
  verify(check) {
    const counts = new Float64Array(check.graph.vertices)
    let triangles = 0
    forEachTriangle(check, check.loadAlong('both'), (a, b, c) => {
      counts[a]++
      counts[b]++
      counts[c]++
      triangles++
    })
    check.expectValues(counts)
    check.expectSummary({ triangles })
  },
}

/** Calls `visit` once for each triangle, and returns each vertex's number of distinct neighbours. */
export function forEachTriangle(
  check: Check,
  all: Lists[],
  visit: (a: number, b: number, c: number) => void,
): Uint32Array {
  const n = check.graph.vertices
  const gathered = new Uint32Array(check.graph.degrees.out.max + check.graph.degrees.in.max)
  const neighboursOf = (vertex: number) => {
    let count = 0
    for (const { offsets, targets } of all) {
      gathered.set(targets.subarray(offsets[vertex], offsets[vertex + 1]), count)
      count += offsets[vertex + 1] - offsets[vertex]
    }
    const sorted = gathered.subarray(0, count).sort()
    return sorted.filter((other, i) => other !== vertex && other !== sorted[i - 1])
  }
  // For progress, the merging counts as three passes.
  const total = 5 * n
  const degrees = new Uint32Array(n).map((_, vertex) => {
    check.progress(vertex, total)
    return neighboursOf(vertex).length
  })

  // Keeping only the edges towards higher degrees keeps the lists of hubs short.
  const starts = new Float64Array(n + 1)
  const upward = new Uint32Array(check.graph.edges)
  for (let vertex = 0; vertex < n; vertex++) {
    check.progress(n + vertex, total)
    const kept = neighboursOf(vertex).filter(
      (other) => (degrees[other] - degrees[vertex] || other - vertex) > 0,
    )
    upward.set(kept, starts[vertex])
    starts[vertex + 1] = starts[vertex] + kept.length
  }

  for (let a = 0; a < n; a++) {
    check.progress(n * (2 + (3 * starts[a]) / (starts[n] || 1)), total)
    for (let arc = starts[a]; arc < starts[a + 1]; arc++) {
      const b = upward[arc]
      for (let i = starts[a], j = starts[b]; i < starts[a + 1] && j < starts[b + 1]; ) {
        const x = upward[i]
        const y = upward[j]
        if (x === y) visit(a, b, x)
        if (x <= y) i++
        if (y <= x) j++
      }
    }
  }
  return degrees
}
