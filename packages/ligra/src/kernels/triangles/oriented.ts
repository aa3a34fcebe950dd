import { vertexMap } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { arrayOf, type Made, onDemand, onJavaScriptHeap, perVertex } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { readersAlong } from '../../graph/neighbours.js'

/** Lists this short need no better order. */
const SHORT_LIST = 32

/**
 * The simple undirected graph, with its vertices in a line, about the busiest first. Each keeps
 * the places of its neighbours that come earlier, ascending. No list is then longer than the square
 * root of twice the edges.
 */
export interface OrientedGraph {
  /** Each vertex's place in the line, or null if that is its number. */
  places: Uint32Array | null
  offsets: Uint32Array
  /** With `marksMutual`, twice the place, plus 1 if the edge goes both ways. */
  earlier: Uint32Array
  /** Each vertex's distinct neighbours, itself apart. */
  degrees: Uint32Array
}

export const ORIENTING_ARRAYS = {
  readers: readersAlong('both'),
  degrees: perVertex(Uint32Array),
  offsets: arrayOf(Uint32Array, ({ info }) => info.vertices + 1),
  earlier: arrayOf(Uint32Array, ({ info }) => info.edges),
  byDegree: onDemand(perVertex(Uint32Array)),
  degreeCounts: onJavaScriptHeap(({ info }) => 4 * (info.degrees.out.max + info.degrees.in.max)),
}

export function orient(
  graph: LigraGraph,
  { readers, degrees, offsets, earlier, byDegree }: Made<typeof ORIENTING_ARRAYS>,
  marksMutual: boolean,
): OrientedGraph {
  const { info, thread, vertices } = graph
  const [out, inward = out] = readers
  const all = VertexSubset.all(graph)
  let places: Uint32Array | null = null
  let longest = 0

  /** Merges a vertex's two lists; returns how many edges it keeps, and stores them if `at` is given. */
  function merge(vertex: number, at: number): number {
    const outEnd = out.of(vertex)
    const inEnd = info.directed ? inward.of(vertex) : 0
    const own = places === null ? vertex : places[vertex]
    let distinct = 0
    let kept = 0
    for (let i = out.start, j = inward.start; i < outEnd || j < inEnd; ) {
      const takesOut = i < outEnd && (j >= inEnd || out.targets[i] <= inward.targets[j])
      const other = takesOut ? out.targets[i++] : inward.targets[j++]
      const isMutual = takesOut && j < inEnd && inward.targets[j] === other
      if (isMutual) j++
      if (other !== vertex) distinct++
      const place = places === null ? other : places[other]
      if (place >= own) continue
      if (at >= 0) earlier[at + kept] = marksMutual ? 2 * place + Number(isMutual) : place
      kept++
    }
    degrees[vertex] = distinct
    return kept
  }
  function count(vertex: number): void {
    offsets[vertex + 1] = merge(vertex, -1)
    longest = Math.max(longest, offsets[vertex + 1])
  }

  // Orienting is about a fifth of counting triangles.
  graph.beginStep(0, 5, 0.5)
  vertexMap(graph, all, count)
  // Updates can leave a hub anywhere, even in a store that was ordered by degree.
  const bearable = info.order === 'degree' ? Math.sqrt(2 * info.edges) : SHORT_LIST
  if (thread.max(longest) > bearable) {
    places = placesByDegree(graph, degrees, byDegree())
    vertexMap(graph, all, count)
  }
  if (thread.isLeader)
    for (let vertex = 0; vertex < vertices; vertex++) offsets[vertex + 1] += offsets[vertex]
  graph.beginStep(0.5, 5, 0.5)
  vertexMap(graph, all, (vertex) => {
    merge(vertex, offsets[vertex])
    if (places !== null) sortList(earlier, offsets[vertex], offsets[vertex + 1])
  })
  return { places, offsets, earlier, degrees }
}

/** Collective. A counting sort, highest first. */
function placesByDegree(graph: LigraGraph, degrees: Uint32Array, places: Uint32Array): Uint32Array {
  const { out, in: inward } = graph.info.degrees
  if (graph.thread.isLeader) {
    const next = new Uint32Array(out.max + inward.max + 1)
    for (let vertex = 0; vertex < degrees.length; vertex++) next[degrees[vertex]]++
    for (let degree = next.length - 1, start = 0; degree >= 0; degree--) {
      const size = next[degree]
      next[degree] = start
      start += size
    }
    for (let vertex = 0; vertex < degrees.length; vertex++) places[vertex] = next[degrees[vertex]]++
  }
  return places
}

function sortList(entries: Uint32Array, start: number, end: number): void {
  if (end - start > SHORT_LIST) {
    entries.subarray(start, end).sort()
    return
  }
  for (let next = start + 1; next < end; next++) {
    const entry = entries[next]
    let at = next
    for (; at > start && entries[at - 1] > entry; at--) entries[at] = entries[at - 1]
    entries[at] = entry
  }
}
