// Weakly connected components: each vertex gets the rank of the smallest id in its own.
// Lock-free union-find with sampling (Afforest: Sutton, Ben-Nun and Barak, 2018): two edges of each
// vertex reveal the giant component, whose other edges are then never read.

import type { Steps } from '../../codecs/steps.js'
import { vertexMap } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { type Made, perVertex, prepared } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { type ListReader, passOver, readersAlong } from '../../graph/neighbours.js'
import type { Kernel } from '../../programs/kernel.js'
import { commonestRoot, find, LABELLING, labeller, unite } from '../../structures/union-find.js'
import { COMPILED_WCC } from './compiled.js'

const ARRAYS = { parents: perVertex(Int32Array), lists: readersAlong('both'), ...LABELLING }

export const COMPONENTS = prepared(ARRAYS, joiner)

export const wcc: Kernel<'wcc'> = () => ({
  ranks: true,
  run: COMPONENTS,
  valueBytes: 4,
  compiled: COMPILED_WCC,
})

/**
 * A first neighbour that is smaller can be the parent outright, with no atomic. The next is noted,
 * so that the lists are read only once.
 */
function sampling({ parents, sampled }: Record<'parents' | 'sampled', Int32Array>): Steps {
  return {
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
  }
}

function joiner(graph: LigraGraph, arrays: Made<typeof ARRAYS>) {
  // The sampled neighbours lie where the labels will.
  const { parents, labels: sampled } = arrays
  const [out, inward = out] = arrays.lists
  const all = VertexSubset.all(graph)
  const sample = passOver(graph, graph.out, sampling, { parents, sampled })
  const label = labeller(graph, parents, arrays)
  let giant = 0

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
    const report = graph.takeStep()
    sample()
    vertexMap(graph, all, joinSampled)
    report(1, 3)
    giant = commonestRoot(graph, (vertex) => find(parents, vertex)).root
    vertexMap(graph, all, joinOutsider)
    report(2, 3)
    return label()
  }
}
