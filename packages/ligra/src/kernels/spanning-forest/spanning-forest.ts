// A minimum spanning forest, ignoring direction: each vertex gets the rank of its parent. Edges are
// ordered by weight, then by the smaller id of their ends, then by the larger, so there is only one.
// Borůvka's method (1926): in each round every tree takes the lightest edge that leaves it. The
// largest tree sits the round out, so that most lists are read only once or twice.

import { vertexMap, vertexSum } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { type Made, perVertex } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { readersAlong } from '../../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../../programs/kernel.js'
import { commonestRoot, find } from '../../structures/union-find.js'
import { arrange, FOREST, NONE } from './forest.js'

const ARRAYS = {
  lists: readersAlong('both'),
  // A tree goes by one of its vertices. `trees` holds still during a round, while `joined` changes.
  trees: perVertex(Int32Array),
  joined: perVertex(Int32Array),
  // The lightest edge out of its tree that each vertex had when it last looked.
  nearest: perVertex(Int32Array),
  lightest: perVertex(Float64Array),
  isInward: perVertex(Uint8Array),
  // For each tree, the vertex with the lightest of those.
  chosen: perVertex(Int32Array),
  forest: FOREST,
}

export const spanningForest: Kernel<'spanning-forest'> = () => ({
  weights: true,
  ranks: true,
  run: withArrays(ARRAYS, span),
})

function span({ graph }: Input<'spanning-forest'>, arrays: Made<typeof ARRAYS>): ProgramOutput {
  const { trees, joined, nearest, lightest, isInward, chosen, forest } = arrays
  const { vertices, info } = graph
  const all = VertexSubset.all(graph)
  const look = looker(graph, arrays)
  let resting = NONE

  function precedes(a: number, b: number): boolean {
    if (lightest[a] !== lightest[b]) return lightest[a] < lightest[b]
    const [a1, a2] = [graph.rankOf(a), graph.rankOf(nearest[a])]
    const [b1, b2] = [graph.rankOf(b), graph.rankOf(nearest[b])]
    return (Math.min(a1, a2) - Math.min(b1, b2) || Math.max(a1, a2) - Math.max(b1, b2)) < 0
  }
  function propose(vertex: number): void {
    const tree = trees[vertex]
    if (tree === resting || nearest[vertex] === NONE) return
    // An edge that still leaves the tree is still the lightest that does.
    if (trees[nearest[vertex]] === tree && !look(vertex)) return
    for (let rival = Atomics.load(chosen, tree); rival === NONE || precedes(vertex, rival); ) {
      const found = Atomics.compareExchange(chosen, tree, rival, vertex)
      if (found === rival) return
      rival = found
    }
  }
  /** A tree joins another only once, so its edge is kept under its name. */
  function join(tree: number): number {
    const vertex = chosen[tree]
    if (vertex === NONE) return 0
    const other = nearest[vertex]
    const isMutual = chosen[trees[other]] === other && nearest[other] === vertex
    if (isMutual && tree < trees[other]) return 0
    joined[tree] = trees[other]
    const [near, far] = [graph.rankOf(vertex), graph.rankOf(other)]
    const isReversed = info.directed ? isInward[vertex] === 1 : far < near
    forest.sources[tree] = isReversed ? far : near
    forest.targets[tree] = isReversed ? near : far
    forest.weights[tree] = lightest[vertex]
    return 1
  }
  function rename(vertex: number): void {
    trees[vertex] = find(joined, trees[vertex])
    chosen[vertex] = NONE
  }

  vertexMap(graph, all, (vertex) => {
    trees[vertex] = joined[vertex] = nearest[vertex] = vertex
    chosen[vertex] = forest.sources[vertex] = NONE
  })
  for (let edges = 0; ; ) {
    graph.progress(edges, vertices)
    vertexMap(graph, all, propose)
    const added = vertexSum(graph, all, join)
    if (added === 0) return arrange(graph, forest, trees, edges)
    edges += added
    vertexMap(graph, all, rename)
    resting = commonestRoot(graph, (vertex) => trees[vertex]).root
  }
}

/** What it returns finds a vertex's lightest edge out of its tree, and says whether there is one. */
function looker(graph: LigraGraph, arrays: Made<typeof ARRAYS>) {
  const { lists, trees, nearest, lightest, isInward } = arrays
  const { isWeighted } = graph.shape
  const isFirstLightest = !isWeighted && graph.ranks === undefined
  return (vertex: number): boolean => {
    const tree = trees[vertex]
    let [best, bestRank, bestSide, least] = [NONE, graph.vertices, 0, Infinity]
    for (let side = 0; side < lists.length; side++) {
      const list = lists[side]
      const { targets } = list
      for (let end = list.of(vertex), i = list.start; i < end; i++) {
        const weight = isWeighted ? list.weight(i) : 1
        if (weight > least) continue
        const other = targets[i]
        const rank = graph.rankOf(other)
        // Of two opposite edges that weigh the same, the one from the smaller id counts.
        if (
          weight === least &&
          rank >= bestRank &&
          (rank > bestRank || rank > graph.rankOf(vertex))
        )
          continue
        if (trees[other] === tree) continue
        best = other
        bestRank = rank
        bestSide = side
        least = weight
        if (isFirstLightest) break
      }
    }
    nearest[vertex] = best
    lightest[vertex] = least
    isInward[vertex] = bestSide
    return best !== NONE
  }
}
