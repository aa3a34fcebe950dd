// A minimum spanning forest, ignoring direction: each vertex gets the rank of its parent. Edges are
// ordered by weight, then by the smaller id of their ends, then by the larger, so there is only one.
// Borůvka's method (1926): in each round every tree takes the lightest edge that leaves it. The
// largest tree sits the round out, so that most lists are read only once or twice.

import { type Steps, WHOLE } from '../../codecs/steps.js'
import { walkOf } from '../../codecs/walk.js'
import { vertexMap, vertexSum } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { type Made, perVertex, prepared } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import type { Kernel, ProgramOutput } from '../../programs/kernel.js'
import { commonestRoot, find } from '../../structures/union-find.js'
import { FOREST, NONE } from './forest.js'

const ARRAYS = {
  // A tree goes by one of its vertices. `trees` holds still during a round, while `joined` changes.
  trees: perVertex(Int32Array),
  joined: perVertex(Int32Array),
  // The lightest edge out of its tree that each vertex had when it last looked.
  nearest: perVertex(Int32Array),
  lightest: perVertex(Float64Array),
  isInward: perVertex(Uint8Array),
  isStale: perVertex(Uint8Array),
  // For each tree, the vertex with the lightest of those.
  chosen: perVertex(Int32Array),
  forest: FOREST,
}

const GROWING = prepared(ARRAYS, grower)

export const spanningForest: Kernel<'spanning-forest'> = () => ({
  weights: true,
  ranks: true,
  run: GROWING,
  valueBytes: 4,
})

function grower(graph: LigraGraph, arrays: Made<typeof ARRAYS>) {
  const { trees, joined, nearest, lightest, isInward, isStale, chosen, forest } = arrays
  const { sources, targets, weights } = forest
  const { vertices, info } = graph
  const all = VertexSubset.all(graph)
  const setting = { ...arrays, ranks: graph.ranks ?? null, isWeighted: graph.shape.isWeighted }
  const walks = graph
    .lists('both')
    .map(({ stored }, side) => walkOf(stored, looking, { ...setting, isSecond: side === 1 }))
  let resting = NONE

  function precedes(a: number, b: number): boolean {
    if (lightest[a] !== lightest[b]) return lightest[a] < lightest[b]
    const [a1, a2] = [graph.rankOf(a), graph.rankOf(nearest[a])]
    const [b1, b2] = [graph.rankOf(b), graph.rankOf(nearest[b])]
    return (Math.min(a1, a2) - Math.min(b1, b2) || Math.max(a1, a2) - Math.max(b1, b2)) < 0
  }
  /** An edge that still leaves the tree is still the lightest that does. */
  function markStale(from: number, to: number): void {
    for (let vertex = from; vertex < to; vertex++) {
      const tree = trees[vertex]
      const mayLead = tree !== resting && nearest[vertex] !== NONE
      isStale[vertex] = mayLead && trees[nearest[vertex]] === tree ? 1 : 0
    }
  }
  /** The vertex that names a tree is its first proposal, which needs no atomics. */
  function proposeNames(from: number, to: number): void {
    for (let vertex = from; vertex < to; vertex++) {
      const isName = trees[vertex] === vertex && vertex !== resting
      chosen[vertex] = isName && nearest[vertex] !== NONE ? vertex : NONE
    }
  }
  function refresh(from: number, to: number): number {
    markStale(from, to)
    for (const walk of walks) walk(from, to, 0, WHOLE)
    proposeNames(from, to)
    return 0
  }
  function propose(vertex: number): void {
    const tree = trees[vertex]
    if (tree === resting || tree === vertex || nearest[vertex] === NONE) return
    for (let rival = chosen[tree]; rival === NONE || precedes(vertex, rival); ) {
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
    sources[tree] = isReversed ? far : near
    targets[tree] = isReversed ? near : far
    weights[tree] = lightest[vertex]
    return 1
  }
  function rename(vertex: number): void {
    trees[vertex] = find(joined, trees[vertex])
  }

  function plant(vertex: number): void {
    trees[vertex] = joined[vertex] = nearest[vertex] = vertex
    sources[vertex] = NONE
  }

  return (): ProgramOutput => {
    resting = NONE
    vertexMap(graph, all, plant)
    for (let edges = 0; ; ) {
      graph.progress(edges, vertices)
      graph.sumOverRanges('both', refresh)
      if (edges > 0) vertexMap(graph, all, propose)
      const added = vertexSum(graph, all, join)
      if (added === 0) return forest.finish(trees, edges)
      edges += added
      vertexMap(graph, all, rename)
      resting = commonestRoot(graph, (vertex) => trees[vertex]).root | 0
    }
  }
}

interface Looking extends Omit<Made<typeof ARRAYS>, 'chosen' | 'forest' | 'joined'> {
  ranks: Uint32Array | null
  isWeighted: boolean
  /** Whether these are the in-lists of a directed graph, which are read after the out-lists. */
  isSecond: boolean
}

/**
 * Finds the lightest edge out of its tree for each vertex that is stale. Among equal weights
 * the order on edges comes down to the neighbour's rank, and the running total is the best of those.
 */
function looking(setting: Looking): Steps {
  const { trees, nearest, lightest, isInward, isStale, ranks, isWeighted, isSecond } = setting
  const rankOf = (vertex: number) => (ranks === null ? vertex : ranks[vertex] | 0)
  return {
    open: (vertex) => (isStale[vertex] === 1 ? vertex : -1),
    begin(vertex) {
      if (isSecond && nearest[vertex] >= 0) {
        // Of two opposite edges that weigh the same, the one from the smaller id counts.
        const rank = rankOf(nearest[vertex])
        return rank < rankOf(vertex) ? rank + 1 : rank
      }
      nearest[vertex] = -1
      lightest[vertex] = isWeighted ? Infinity : 1
      return trees.length
    },
    step(bar, vertex, other, weight) {
      if (isWeighted && weight > lightest[vertex]) return bar
      const rank = rankOf(other)
      if (rank >= bar && (!isWeighted || weight === lightest[vertex])) return bar
      if (trees[other] === trees[vertex]) return bar
      nearest[vertex] = other
      isInward[vertex] = isSecond ? 1 : 0
      if (isWeighted) lightest[vertex] = weight
      return rank
    },
    // In id order, without weights, nothing later in a first list can win.
    isDone: (bar) => ranks === null && !isWeighted && !isSecond && bar < trees.length,
  }
}
