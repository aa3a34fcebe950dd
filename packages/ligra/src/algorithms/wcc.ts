// Weakly connected components: each vertex gets the rank of the smallest id in its own.
// Lock-free union-find with sampling (Afforest: Sutton, Ben-Nun and Barak, 2018): two edges of each
// vertex reveal the giant component, whose other edges are then never read. 16 bytes per vertex.

import type { LigraGraph } from '../graph.js'
import { type ListReader, readersAlong } from '../neighbours.js'
import type { ProgramInput } from '../program.js'
import { commonestRoot, find, labeller, unite } from '../union-find.js'
import { vertexMap } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'

const SAMPLED_EDGES = 2

export const wcc = ({ graph }: Pick<ProgramInput, 'graph'>) =>
  graph.kept(wcc, () => joiner(graph))()

function joiner(graph: LigraGraph) {
  const all = VertexSubset.all(graph)
  const parents = graph.array(Int32Array)
  const [out, inward = out] = readersAlong(graph, 'both')
  const label = labeller(graph, parents)
  let giant = 0

  // A first neighbour that is smaller can be the parent outright, with no atomic.
  function adopt(vertex: number): void {
    const end = out.part(vertex, 0, 1)
    parents[vertex] = out.start < end ? Math.min(vertex, out.targets[out.start]) : vertex
  }
  function joinSampled(vertex: number): void {
    const root = find(parents, vertex)
    for (let end = out.part(vertex, 0, SAMPLED_EDGES), edge = out.start; edge < end; edge++)
      if (parents[out.targets[edge]] !== root) unite(parents, root, out.targets[edge])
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
    vertexMap(graph, all, adopt)
    vertexMap(graph, all, joinSampled)
    graph.progress(1, 3)
    giant = commonestRoot(graph, parents)
    vertexMap(graph, all, joinOutsider)
    graph.progress(2, 3)
    return label()
  }
}
