import type { Direction } from '@graphmill/engine/internal'
import { type Steps, WHOLE } from '../codecs/steps.js'
import { walkOf } from '../codecs/walk.js'
import { scratchOf } from '../frontier/members.js'
import type { Adjacency } from '../graph/adjacency.js'
import { type LigraGraph, opposite } from '../graph/graph.js'
import { loopsFor } from '../traversal/callbacks.js'
import { hasHubs, hubPieces, wholePassHubDegree } from '../traversal/hubs.js'
import { type EdgeReducer, REDUCERS, type ReducerCalls } from './reducer.js'
import { reduceTiles, tilesOf } from './tile-reduce.js'

const VERTICES_PER_WALK = 1024

/** `whole` is a graph's one list, `first` and `second` are its two, and a `piece` is of a hub. */
type Role = 'whole' | 'first' | 'second' | 'piece'

interface Folding {
  calls: ReducerCalls
  role: Role
  lists: Adjacency[]
  hubDegree: number
  /** If given, vertices with longer lists are set aside here. */
  hubs: number[] | null
  /** Takes the totals from the first list to the second. */
  carried: Float64Array
}

/** Compiled from its text for one reducer. */
function folding({ calls, role, lists, hubDegree, hubs, carried }: Folding): Steps {
  const { identity, map, reduce, apply } = calls
  const [{ offsets }, { offsets: more } = lists[0]] = lists
  const [isFirst, isSecond, isPartial] = [role === 'first', role === 'second', role === 'piece']
  return {
    isPartial,
    open(target) {
      if (hubs === null) return target
      if (
        offsets[target + 1] - offsets[target] <= hubDegree &&
        more[target + 1] - more[target] <= hubDegree
      )
        return target
      hubs.push(target)
      return -1
    },
    // The plus sign tells V8 that this is a number, which it would otherwise box at every edge.
    begin: (target) => (isSecond ? carried[target % carried.length] : +identity()),
    step: (total, target, source, weight) => reduce(total, map(source, target, weight)),
    close(total, target) {
      if (isFirst) carried[target % carried.length] = total
      return isFirst ? 0 : isPartial ? total : apply(target, total)
    },
  }
}

function foldOf(
  graph: LigraGraph,
  reducer: EdgeReducer,
  role: Role,
  list: Adjacency,
  lists: Adjacency[],
) {
  return loopsFor(graph, `fold ${role} ${list.name}`, REDUCERS, reducer, (calls) => {
    const carried = graph.kept('carried', () => new Float64Array(VERTICES_PER_WALK))
    const hubDegree = wholePassHubDegree(graph, lists)
    const hubs = role !== 'piece' && hasHubs(lists, hubDegree) ? scratchOf(graph).hubs : null
    return walkOf(list.stored, folding, { calls, role, lists, hubDegree, hubs, carried })
  })
}

/**
 * Collective. A dense `edgeMap` from all vertices that keeps each target's total in a register, and
 * needs no atomics even at a hub. Returns the sum of what `apply` returns. Totals and sum are the
 * same to the last bit on any number of threads.
 */
export function edgeReduce(
  graph: LigraGraph,
  reducer: EdgeReducer,
  { direction = 'out' }: { direction?: Direction } = {},
): number {
  const { thread } = graph
  const lists = graph.lists(direction, true)
  const tiles = lists.length === 1 ? tilesOf(graph, lists[0]) : undefined
  if (tiles) return reduceTiles(graph, reducer, tiles, lists[0])
  const roles: Role[] = lists.length === 1 ? ['whole'] : ['first', 'second']
  const walks = lists.map((list, l) => foldOf(graph, reducer, roles[l], list, lists))
  const sum = graph.sumOverRanges(opposite(direction), (start, end) => {
    let part = 0
    for (let from = start; from < end; from += VERTICES_PER_WALK)
      for (const walk of walks)
        part += walk(from, Math.min(end, from + VERTICES_PER_WALK), 0, WHOLE)
    return part
  })

  const pieces = hubPieces(graph, lists, wholePassHubDegree(graph, lists), true)
  if (pieces.length === 0) return sum
  const totals = thread.allocate(Float64Array, pieces.length)
  thread.forEachChunk(pieces.length, (index) => {
    const { list, vertex, skipped, count } = pieces[index]
    totals[index] = foldOf(graph, reducer, 'piece', list, lists)(vertex, vertex + 1, skipped, count)
  })
  let hubSum = 0
  if (thread.isLeader) {
    let total = reducer.identity
    for (const [index, { vertex }] of pieces.entries()) {
      total = reducer.reduce(total, totals[index])
      if (pieces[index + 1]?.vertex === vertex) continue
      hubSum += reducer.apply(vertex, total)
      total = reducer.identity
    }
  }
  return sum + thread.sum(hubSum)
}
