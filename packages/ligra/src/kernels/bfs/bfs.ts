// Breadth-first search: each vertex's hops from the nearest source.
// `edgeMap` turns to pulling for the large levels (Beamer, Asanović and Patterson, 2012).

import { listsAlong, mostHops } from '@graphmill/algorithms/internal'
import { vertexMap } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { type Made, perVertex, prepared } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import type { Input, Kernel, ProgramOutput } from '../../programs/kernel.js'
import { FRONTIERS } from '../../traversal/edge-map.js'
import { traverse } from '../../traversal/traverse.js'
import { compiledBfs } from './compiled.js'

const UNREACHED = -1
/** Most searches end within this depth, and bytes keep four times as many vertices in cache. */
const BYTE_DEPTH = 126

const ARRAYS = { near: perVertex(Int8Array), far: perVertex(Int32Array), frontiers: FRONTIERS }

export const SEARCH = prepared(ARRAYS, searcher)

export const bfs: Kernel<'bfs'> = ({ info, parameters }) => {
  const lists = listsAlong(parameters.direction, info.directed)
  const compiled = lists.length === 1 ? compiledBfs(lists) : undefined
  return { run: SEARCH, valueBytes: 4, pulledLists: lists.length, compiled }
}

function searcher(graph: LigraGraph, { near, far }: Made<typeof ARRAYS>) {
  let [depth, before] = [0, 0]
  const onRound = (round: number) => {
    depth = before + round
  }
  // Threads that race for a vertex all write the same number, so nothing needs to be atomic.
  function reachNear(_from: number, to: number): boolean {
    near[to] = depth
    return true
  }
  function reachFar(_from: number, to: number): boolean {
    far[to] = depth
    return true
  }
  const shallow = {
    update: reachNear,
    updateAtomic: reachNear,
    cond: (to: number) => near[to] === UNREACHED,
  }
  const deep = {
    update: reachFar,
    updateAtomic: reachFar,
    cond: (to: number) => far[to] === UNREACHED,
  }
  const widen = (vertex: number) => {
    far[vertex] = near[vertex]
  }

  return ({ sources, parameters }: Input<'bfs'>): ProgramOutput => {
    const { direction } = parameters
    const limit = mostHops(parameters)
    graph.fill(near, UNREACHED)
    before = 0
    if (graph.thread.isLeader) for (const source of sources) near[source] = 0
    const start = VertexSubset.from(graph, sources)
    const maxRounds = Math.min(limit, BYTE_DEPTH)
    const first = traverse(graph, start, shallow, { direction, onRound, maxRounds })
    const isDeep = !first.frontier.isEmpty && limit > BYTE_DEPTH
    if (isDeep) vertexMap(graph, VertexSubset.all(graph), widen)
    before = first.rounds
    const rest = traverse(graph, first.frontier, deep, {
      direction,
      onRound,
      maxRounds: limit - before,
    })
    const atLimit = rest.frontier.size
    rest.frontier.release()
    const rounds = first.rounds + rest.rounds
    return {
      values: isDeep ? far : near,
      unreachable: UNREACHED,
      iterations: rounds,
      summary: {
        reached: first.visits + rest.visits + atLimit,
        depth: atLimit > 0 ? rounds : rounds - 1,
      },
    }
  }
}
