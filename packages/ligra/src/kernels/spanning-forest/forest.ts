// From the edges of a forest, in no order, to its result: parents, rows in id order, and the total
// weight. Each step is a pass over the vertices, and the steps run side by side.

import { vertexMap } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { arrayOf, type Made, perVertex, together } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import type { ProgramOutput } from '../../programs/kernel.js'

export const NONE = -1

const STARTS = arrayOf(Uint32Array, ({ info }) => info.vertices + 2)

const ARRAYS = {
  // The edges, by the ranks of their ends. A place without one has the source `NONE`.
  sources: perVertex(Int32Array),
  targets: perVertex(Int32Array),
  weights: perVertex(Float64Array),
  // For finding the parents.
  degrees: perVertex(Int32Array),
  links: perVertex(Int32Array),
  parents: perVertex(Int32Array),
  // For sorting the edges.
  targetStarts: STARTS,
  byTarget: perVertex(Int32Array),
  rows: together({
    starts: STARTS,
    targets: perVertex(Int32Array),
    values: perVertex(Float64Array),
  }),
}

export const FOREST = together(ARRAYS)
type Forest = Made<typeof ARRAYS>

/** Collective. `trees` has the same vertex for all the vertices of a tree. */
export function arrange(
  graph: LigraGraph,
  forest: Forest,
  trees: Int32Array,
  edges: number,
): ProgramOutput {
  const { thread } = graph
  const { parents, links, rows } = forest
  let weight = 0
  thread.forEachChunk(2, (step) => {
    if (step === 0) findParents(graph, forest, trees)
    else weight = sortRows(forest, edges)
  })
  vertexMap(graph, VertexSubset.all(graph), (vertex) => {
    parents[vertex] = links[graph.rankOf(vertex)]
  })
  const summary = { weight: thread.sum(weight), edges }
  return { values: parents, kind: 'vertex', iterations: 1, summary, edges: rows }
}

/**
 * Plucks leaves until only the roots are left. `links` has the exclusive or of a vertex's remaining
 * neighbours, which for a leaf is its parent.
 */
function findParents(graph: LigraGraph, forest: Forest, trees: Int32Array): void {
  const { sources, targets, degrees, links, parents: leastRanks } = forest
  const { vertices } = graph
  leastRanks.fill(vertices)
  for (let vertex = 0; vertex < vertices; vertex++)
    leastRanks[trees[vertex]] = Math.min(leastRanks[trees[vertex]], graph.rankOf(vertex))
  for (let edge = 0; edge < vertices; edge++) {
    // A place without an edge is a tree's name. Its root gets a self-loop, and so is never a leaf.
    const isRoot = sources[edge] === NONE
    const source = isRoot ? leastRanks[edge] : sources[edge]
    const target = isRoot ? source : targets[edge]
    degrees[source]++
    degrees[target]++
    links[source] ^= target
    if (!isRoot) links[target] ^= source
  }
  for (let rank = 0; rank < vertices; rank++) {
    for (let leaf = rank; degrees[leaf] === 1; leaf = links[leaf]) {
      degrees[leaf] = 0
      degrees[links[leaf]]--
      links[links[leaf]] ^= leaf
    }
  }
}

/** Two counting sorts. Returns the total weight, added in the rows' order with Neumaier's compensation. */
function sortRows(forest: Forest, edges: number): number {
  const { sources, targets, weights, targetStarts, byTarget, rows } = forest
  const { starts, values } = rows
  for (let edge = 0; edge < sources.length; edge++) {
    if (sources[edge] === NONE) continue
    starts[sources[edge] + 2]++
    targetStarts[targets[edge] + 2]++
  }
  for (let rank = 2; rank < starts.length; rank++) {
    starts[rank] += starts[rank - 1]
    targetStarts[rank] += targetStarts[rank - 1]
  }
  for (let edge = 0; edge < sources.length; edge++)
    if (sources[edge] !== NONE) byTarget[targetStarts[targets[edge] + 1]++] = edge
  for (let place = 0; place < edges; place++) {
    const edge = byTarget[place]
    const row = starts[sources[edge] + 1]++
    rows.targets[row] = targets[edge]
    values[row] = weights[edge]
  }
  let [sum, lost] = [0, 0]
  for (let row = 0; row < edges; row++) {
    const weight = values[row]
    const next = sum + weight
    lost += Math.abs(sum) >= Math.abs(weight) ? sum - next + weight : weight - next + sum
    sum = next
  }
  return Number.isFinite(sum) ? sum + lost : sum
}
