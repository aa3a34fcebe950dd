// Triangles through each vertex. Vertices stand in a line, the busiest first. A triangle is found
// from its middle vertex, which marks its earlier neighbours, and looks for the marks among those of
// each later one (after Chiba and Nishizeki, 1985). Only the part of a list before the middle is
// read, which is far less than whole lists of hubs.

import { heavyVertexMap, vertexMap, vertexSum } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { eachThread, type Made, perThread, perVertex } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { type Neighbours, neighboursAlong } from '../../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../../programs/kernel.js'
import { ORIENTING_ARRAYS, type OrientedGraph, orient } from './oriented.js'

export const CORNER_ARRAYS = {
  ...ORIENTING_ARRAYS,
  lists: neighboursAlong('both'),
  // By place.
  marks: perThread(perVertex(Int32Array)),
  credits: eachThread(perVertex(Float64Array)),
  corners: perVertex(Float64Array),
}

export const triangles: Kernel<'triangles'> = () => ({ run: withArrays(CORNER_ARRAYS, count) })

function count({ graph }: Input<'triangles'>, arrays: Made<typeof CORNER_ARRAYS>): ProgramOutput {
  const { corners } = arrays
  countCorners(graph, arrays, false)
  const sum = vertexSum(graph, VertexSubset.all(graph), (vertex) => corners[vertex])
  return { values: corners, kind: 'integer', iterations: 1, summary: { triangles: sum / 3 } }
}

/** Collective. Fills `corners` with each vertex's triangles, or with the arcs that they have opposite it. */
export function countCorners(
  graph: LigraGraph,
  arrays: Made<typeof CORNER_ARRAYS>,
  countsArcs: boolean,
): void {
  const { lists, marks, credits, corners } = arrays
  const oriented = orient(graph, arrays, countsArcs)
  const { places, offsets, degrees } = oriented
  const mayBeMiddle = (vertex: number) => {
    const before = offsets[vertex + 1] - offsets[vertex]
    return before > 0 && before < degrees[vertex]
  }
  const own = { ...oriented, lists, marks, credits: credits[graph.thread.index] }
  graph.beginStep(1, 5, 4)
  heavyVertexMap(graph, mayBeMiddle, countsArcs ? creditingArcs : creditingTriangles, own)
  vertexMap(graph, VertexSubset.all(graph), (vertex) => {
    for (let thread = 0; thread < credits.length; thread++)
      corners[vertex] += credits[thread][places === null ? vertex : places[vertex]]
  })
}

/** One thread's. */
interface Counting extends OrientedGraph {
  lists: Neighbours
  marks: Int32Array
  credits: Float64Array
}

/** A mark's lowest bit is the mark, and the bits above gather its vertex's credit. */
function creditingTriangles(counting: Counting) {
  return (vertex: number): void => {
    const { places, offsets, earlier, lists, marks, credits } = counting
    const { targets } = lists
    const middle = (places === null ? vertex : places[vertex]) | 0
    const start = offsets[vertex]
    const end = offsets[vertex + 1]
    for (let edge = start; edge < end; edge++) marks[earlier[edge]] = 1
    let total = 0
    for (let stop = lists.of(vertex), edge = lists.start; edge < stop; edge++) {
      const other = targets[edge]
      const last = places === null ? other : places[other]
      if (last <= middle) continue
      let found = 0
      // No branch: whether a neighbour closes a triangle cannot be predicted.
      for (let at = offsets[other], first = earlier[at]; first < middle; first = earlier[++at]) {
        const mark = marks[first]
        marks[first] = (mark + 2 * (mark & 1)) | 0
        found = (found + (mark & 1)) | 0
      }
      credits[last] += found
      total += found
    }
    credits[middle] += total
    for (let edge = start; edge < end; edge++) {
      credits[earlier[edge]] += marks[earlier[edge]] >>> 1
      marks[earlier[edge]] = 0
    }
  }
}

/** Likewise, but each corner is credited with the arcs on the opposite side. */
function creditingArcs(counting: Counting) {
  return (vertex: number): void => {
    const { places, offsets, earlier, lists, marks, credits } = counting
    const middle = places === null ? vertex : places[vertex]
    const start = offsets[vertex]
    const end = offsets[vertex + 1]
    for (let edge = start; edge < end; edge++) marks[earlier[edge] >>> 1] = 1 + (earlier[edge] & 1)
    for (let stop = lists.of(vertex), edge = lists.start; edge < stop; edge++) {
      const other = lists.targets[edge]
      const last = places === null ? other : places[other]
      if (last <= middle) continue
      let own = offsets[other]
      while (earlier[own] >>> 1 < middle) own++
      for (let at = offsets[other]; at < own; at++) {
        const first = earlier[at] >>> 1
        if (marks[first] === 0) continue
        credits[first] += 1 + (earlier[own] & 1)
        credits[middle] += 1 + (earlier[at] & 1)
        credits[last] += marks[first]
      }
    }
    for (let edge = start; edge < end; edge++) marks[earlier[edge] >>> 1] = 0
  }
}
