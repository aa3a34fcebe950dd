// Weakly connected components: each vertex gets the rank of the smallest id in its own.
// Lock-free union-find with sampling (Afforest: Sutton, Ben-Nun and Barak, 2018): two edges of each
// vertex reveal the giant component, whose other edges are then never read. 16 bytes per vertex.

import { readersAlong } from '../neighbours.js'
import type { ProgramInput } from '../program.js'
import { commonestRoot, find, labelGroups, unite } from '../union-find.js'
import { vertexMap } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'

const SAMPLED_EDGES = 2

export function wcc({ graph }: Pick<ProgramInput, 'graph'>) {
  const all = VertexSubset.all(graph)
  const parents = graph.array(Int32Array)
  const lists = readersAlong(graph, 'both')
  const [out] = lists

  // A first neighbour that is smaller can be the parent outright, with no atomic.
  vertexMap(graph, all, (vertex) => {
    const end = out.part(vertex, 0, 1)
    parents[vertex] = out.start < end ? Math.min(vertex, out.targets[out.start]) : vertex
  })
  vertexMap(graph, all, (vertex) => {
    for (let end = out.part(vertex, 0, SAMPLED_EDGES), edge = out.start; edge < end; edge++)
      unite(parents, vertex, out.targets[edge])
  })
  graph.progress(1, 3)

  const giant = graph.thread.broadcast(() => commonestRoot(parents))
  vertexMap(graph, all, (vertex) => {
    if (find(parents, vertex) === find(parents, giant)) return
    for (const list of lists)
      for (let end = list.of(vertex), edge = list.start; edge < end; edge++)
        unite(parents, vertex, list.targets[edge])
  })
  graph.progress(2, 3)
  return labelGroups(graph, parents)
}
