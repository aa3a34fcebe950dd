// Triangles through each vertex, and the local clustering coefficient that follows from them.
// Edges point towards higher degrees; each vertex marks its targets and looks for marks among
// theirs (Chiba and Nishizeki, 1985). 5 bytes per edge, 12 per vertex, and 12 more for each thread.

import type { LigraGraph } from '../graph.js'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { vertexMap, vertexSum } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'
import { type OrientedGraph, orient } from './oriented.js'

/** A mark's low bits count the arcs from the pivot; the bits above gather the vertex's credit. */
const MARK_BITS = 2
const MARK_MASK = 3

function creditTriangles(
  pivot: number,
  { offsets, targets }: OrientedGraph,
  marks: Int32Array,
  credits: Float64Array,
): void {
  const [start, end] = [offsets[pivot], offsets[pivot + 1]]
  let total = 0
  for (let edge = start; edge < end; edge++) marks[targets[edge]] = 1
  for (let edge = start; edge < end; edge++) {
    const middle = targets[edge]
    let found = 0
    // No branch: whether a neighbour closes a triangle cannot be predicted.
    for (let far = offsets[middle], farEnd = offsets[middle + 1]; far < farEnd; far++) {
      const last = targets[far]
      const mark = marks[last]
      const closes = mark & 1
      marks[last] = (mark + (closes << MARK_BITS)) | 0
      found = (found + closes) | 0
    }
    marks[middle] += found << MARK_BITS
    total += found
  }
  credits[pivot] += total
}

/** Credits each corner of a triangle with the arcs on the opposite side. */
function creditArcs(
  pivot: number,
  { offsets, targets }: OrientedGraph,
  marks: Int32Array,
  credits: Float64Array,
  arcs: Uint8Array,
): void {
  const [start, end] = [offsets[pivot], offsets[pivot + 1]]
  for (let edge = start; edge < end; edge++) marks[targets[edge]] = arcs[edge]
  for (let edge = start; edge < end; edge++) {
    const middle = targets[edge]
    for (let far = offsets[middle], farEnd = offsets[middle + 1]; far < farEnd; far++) {
      const last = targets[far]
      const fromPivot = marks[last] & MARK_MASK
      if (fromPivot === 0) continue
      credits[pivot] += arcs[far]
      marks[middle] += fromPivot << MARK_BITS
      marks[last] += arcs[edge] << MARK_BITS
    }
  }
}

function countCorners(graph: LigraGraph, oriented: OrientedGraph): Float64Array {
  const { offsets, targets, arcs } = oriented
  const all = VertexSubset.all(graph)
  const marks = graph.allocateOwn(Int32Array, graph.vertices)
  const creditsByThread = graph.allocateEach(Float64Array, graph.vertices)
  const credits = creditsByThread[graph.thread.index]
  vertexMap(graph, all, (pivot) => {
    if (pivot % 1024 === 0) graph.progress(offsets[pivot], offsets[graph.vertices])
    if (offsets[pivot + 1] - offsets[pivot] < 2) return
    if (arcs === undefined) creditTriangles(pivot, oriented, marks, credits)
    else creditArcs(pivot, oriented, marks, credits, arcs)
    for (let edge = offsets[pivot]; edge < offsets[pivot + 1]; edge++) {
      credits[targets[edge]] += marks[targets[edge]] >> MARK_BITS
      marks[targets[edge]] = 0
    }
  })
  const [totals] = creditsByThread
  vertexMap(graph, all, (vertex) => {
    for (let other = 1; other < creditsByThread.length; other++)
      totals[vertex] += creditsByThread[other][vertex]
  })
  return totals
}

export function triangles({ graph }: ProgramInput<object>): ProgramOutput {
  const counts = countCorners(graph, orient(graph, false))
  const corners = vertexSum(graph, VertexSubset.all(graph), (vertex) => counts[vertex])
  return { values: counts, kind: 'integer', iterations: 1, summary: { triangles: corners / 3 } }
}

/** The arcs among a vertex's neighbours, over those possible. An undirected edge is two arcs. */
export function lcc({ graph }: ProgramInput<object>): ProgramOutput {
  const { directed } = graph.info
  const oriented = orient(graph, directed)
  const values = countCorners(graph, oriented)
  const sum = vertexSum(graph, VertexSubset.all(graph), (vertex) => {
    const degree = oriented.neighbours[vertex]
    if (degree > 1) values[vertex] = ((directed ? 1 : 2) * values[vertex]) / (degree * (degree - 1))
    return values[vertex]
  })
  return { values, iterations: 1, summary: { average: sum / Math.max(1, graph.vertices) } }
}
