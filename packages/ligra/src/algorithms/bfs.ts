// Breadth-first search: each vertex's hops from the source.
// `edgeMap` turns to pulling for the large levels (Beamer, Asanović and Patterson, 2012).
// 2 bytes per vertex, 5 if the search is deep, and two subsets.

import type { AlgorithmParameters } from '@graphmill/algorithms'
import { fillShared } from '@graphmill/runtime'
import type { LigraGraph } from '../graph.js'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { traverse } from '../traverse.js'
import { vertexMap } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'

const UNREACHED = -1
/** Most searches end within this depth, and bytes keep four times as many vertices in cache. */
const BYTE_DEPTH = 126
const DEEP = 127

export function bfs({
  graph,
  source = 0,
  parameters,
}: ProgramInput<AlgorithmParameters['bfs']>): ProgramOutput {
  return graph.kept(bfs, () => searcher(graph))(source, parameters)
}

function searcher(graph: LigraGraph) {
  const near = graph.array(Int8Array)
  let hops: Int8Array | Int32Array = near
  let [depth, before] = [0, 0]
  const onRound = (round: number) => {
    depth = before + round
  }
  const cond = (to: number) => near[to] === UNREACHED
  // Threads that race for a vertex all write the same number, so nothing needs to be atomic.
  function reach(_from: number, to: number): boolean {
    near[to] = depth
    return true
  }
  function reachDeep(_from: number, to: number): boolean {
    near[to] = DEEP
    hops[to] = depth
    return true
  }
  const widen = (vertex: number) => {
    if (near[vertex] !== DEEP) hops[vertex] = near[vertex]
  }
  const [shallow, deep] = [reach, reachDeep].map((update) => ({
    update,
    updateAtomic: update,
    cond,
  }))

  return (source: number, { direction }: AlgorithmParameters['bfs']): ProgramOutput => {
    const [first, last] = graph.thread.share(graph.vertices)
    fillShared(near, UNREACHED, first, last)
    if (source >= first && source < last) near[source] = 0
    before = 0
    const start = VertexSubset.of(graph, source)
    let { rounds, visits, frontier } = traverse(graph, start, shallow, {
      direction,
      onRound,
      maxRounds: BYTE_DEPTH,
    })
    if (frontier.isEmpty) {
      frontier.release()
      hops = graph.output(Int8Array)
      hops.set(near.subarray(first, last), first)
      graph.thread.barrier()
    } else {
      before = rounds
      hops = graph.output(Int32Array)
      const rest = traverse(graph, frontier, deep, { direction, onRound })
      rest.frontier.release()
      vertexMap(graph, VertexSubset.all(graph), widen)
      rounds += rest.rounds
      visits += rest.visits
    }
    return {
      values: hops,
      unreachable: UNREACHED,
      iterations: rounds,
      summary: { reached: visits, depth: rounds - 1 },
    }
  }
}
