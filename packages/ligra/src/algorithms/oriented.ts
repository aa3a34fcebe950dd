import type { LigraGraph } from '../graph.js'
import { readersAlong } from '../neighbours.js'
import { vertexMap } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'

/**
 * The simple undirected graph, with each edge kept only at its end of lower degree. No list is then
 * longer than the square root of twice the edges.
 */
export interface OrientedGraph {
  offsets: Uint32Array
  targets: Uint32Array
  /** For each edge of a directed graph, if asked for: 2 if it goes both ways, else 1. */
  arcs?: Uint8Array
  /** Each vertex's distinct neighbours, itself apart. */
  neighbours: Uint32Array
}

export function orient(graph: LigraGraph, countArcs: boolean): OrientedGraph {
  const { info } = graph
  const [out, inward = out] = readersAlong(graph, 'both')
  const all = VertexSubset.all(graph)
  const degrees = graph.array(Uint32Array)
  const neighbours = graph.array(Uint32Array)
  const offsets = graph.allocate(Uint32Array, graph.vertices + 1)
  const targets = graph.allocate(Uint32Array, info.edges)
  const arcs = countArcs ? graph.allocate(Uint8Array, info.edges) : undefined

  /** Merges a vertex's two lists; returns how many edges it keeps, and stores them if `at` is given. */
  function merge(vertex: number, at: number): number {
    const outEnd = out.of(vertex)
    const inEnd = info.directed ? inward.of(vertex) : 0
    let distinct = 0
    let kept = 0
    for (let i = out.start, j = inward.start; i < outEnd || j < inEnd; ) {
      const takesOut = i < outEnd && (j >= inEnd || out.targets[i] <= inward.targets[j])
      const other = takesOut ? out.targets[i++] : inward.targets[j++]
      const isMutual = takesOut && j < inEnd && inward.targets[j] === other
      if (isMutual) j++
      if (other === vertex) continue
      distinct++
      if (
        degrees[other] < degrees[vertex] ||
        (degrees[other] === degrees[vertex] && other > vertex)
      )
        continue
      if (at >= 0) {
        targets[at + kept] = other
        if (arcs !== undefined) arcs[at + kept] = isMutual ? 2 : 1
      }
      kept++
    }
    neighbours[vertex] = distinct
    return kept
  }

  vertexMap(graph, all, (vertex) => {
    degrees[vertex] = graph.outDegree(vertex) + graph.inDegree(vertex)
  })
  vertexMap(graph, all, (vertex) => {
    offsets[vertex + 1] = merge(vertex, -1)
  })
  if (graph.thread.isLeader)
    for (let vertex = 0; vertex < graph.vertices; vertex++) offsets[vertex + 1] += offsets[vertex]
  vertexMap(graph, all, (vertex) => merge(vertex, offsets[vertex]))
  return { offsets, targets, arcs, neighbours }
}
