// Weakly connected components: each vertex gets the rank of the smallest id in its own.
// Lock-free union-find with sampling (Afforest: Sutton, Ben-Nun and Barak, 2018): two edges of each
// vertex reveal the giant component, whose other edges are then never read. 20 bytes per vertex.

import { copyOf } from '@graphmill/runtime/internal'
import type { LigraGraph } from '../graph.js'
import { type ListReader, readersAlong } from '../neighbours.js'
import type { ProgramInput } from '../program.js'
import { commonestRoot, find, labeller, unite } from '../union-find.js'
import { vertexMap } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'
import { type Steps, WHOLE, walkOf } from '../walk.js'

/**
 * Compiled from its text. A first neighbour that is smaller can be the parent outright, with no
 * atomic. The next is noted, so that the lists are read only once.
 */
function sampling(parents: Int32Array, sampled: Int32Array): Steps {
  return {
    isPartial: false,
    open: (vertex) => vertex,
    begin(vertex) {
      parents[vertex] = sampled[vertex] = vertex
      return 0
    },
    step(read, vertex, other) {
      if (read > 0 || other > vertex) {
        sampled[vertex] = other
        return 2
      }
      parents[vertex] = other
      return 1
    },
    isDone: (read) => read === 2,
    close: () => 0,
  }
}

export const wcc = ({ graph }: Pick<ProgramInput, 'graph'>) =>
  graph.kept(wcc, () => joiner(graph))()

function joiner(graph: LigraGraph) {
  const all = VertexSubset.all(graph)
  const parents = graph.array(Int32Array)
  const [out, inward = out] = readersAlong(graph, 'both')
  const label = labeller(graph, parents)
  let giant = 0

  const sampled = graph.array(Int32Array)
  const sample = walkOf(
    { ...graph.out.stored, weights: undefined },
    copyOf(sampling)(parents, sampled),
  )
  function joinSampled(vertex: number): void {
    const root = find(parents, vertex)
    if (parents[sampled[vertex]] !== root) unite(parents, root, sampled[vertex])
  }
  function joinAlong(list: ListReader, vertex: number): void {
    let root = find(parents, vertex)
    for (let end = list.of(vertex), edge = list.start; edge < end; edge++) {
      if (parents[list.targets[edge]] === root) continue
      unite(parents, root, list.targets[edge])
      root = find(parents, root)
    }
  }
  function joinOutsider(vertex: number): void {
    if (parents[vertex] === giant || find(parents, vertex) === find(parents, giant)) return
    joinAlong(out, vertex)
    if (inward !== out) joinAlong(inward, vertex)
  }

  return () => {
    graph.sumOverRanges('out', (start, end) => sample(start, end, 0, WHOLE))
    vertexMap(graph, all, joinSampled)
    graph.progress(1, 3)
    giant = commonestRoot(graph, (vertex) => find(parents, vertex)).root
    vertexMap(graph, all, joinOutsider)
    graph.progress(2, 3)
    return label()
  }
}
