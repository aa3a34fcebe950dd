// Finds triangles by merging sorted lists, where engines mark neighbours.

import type { Check, Lists } from './check.js'

/** Calls `visit` once for each triangle, and returns each vertex's number of distinct neighbours. */
function forEachTriangle(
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
  const degrees = new Uint32Array(n).map((_, vertex) => neighboursOf(vertex).length)

  // Keeping only the edges towards higher degrees keeps the lists of hubs short.
  const starts = new Float64Array(n + 1)
  const upward = new Uint32Array(check.graph.edges)
  for (let vertex = 0; vertex < n; vertex++) {
    const kept = neighboursOf(vertex).filter(
      (other) => (degrees[other] - degrees[vertex] || other - vertex) > 0,
    )
    upward.set(kept, starts[vertex])
    starts[vertex + 1] = starts[vertex] + kept.length
  }

  for (let a = 0; a < n; a++) {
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

export function verifyTriangles(check: Check): void {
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
}

export function verifyLcc(check: Check): void {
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
}

function hasArc({ offsets, targets }: Lists, source: number, target: number): boolean {
  let low = offsets[source]
  for (let high = offsets[source + 1]; low < high; ) {
    const middle = Math.floor((low + high) / 2)
    if (targets[middle] === target) return true
    if (targets[middle] < target) low = middle + 1
    else high = middle
  }
  return false
}
