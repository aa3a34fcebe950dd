import type { Direction } from '@graphmill/algorithms'
import { copyOf, keyOf } from '@graphmill/runtime'
import { opposite } from './edge-map.js'
import type { Adjacency, LigraGraph } from './graph.js'
import { hubPieces, wholePassHubDegree } from './hubs.js'
import { scratchOf } from './members.js'
import { reduceTiles, tilesOf } from './tile-reduce.js'
import { type Steps, WHOLE, walkOf } from './walk.js'

/** Folds one number from each edge into its target. */
export interface EdgeReducer {
  /** The result for no edges: it must leave any value unchanged under `reduce`. */
  identity: number
  map(source: number, target: number, weight: number): number
  /** Associative. */
  reduce(a: number, b: number): number
  /** Called once for every vertex. It must not change what `map` reads. */
  apply(target: number, total: number): number
}

const VERTICES_PER_WALK = 1024

/** `whole` is a graph's one list, `first` and `second` are its two, and a `piece` is of a hub. */
type Role = 'whole' | 'first' | 'second' | 'piece'

/** Compiled from its text for one reducer. `carried` takes the totals from the first list to the second. */
function folding(
  role: Role,
  lists: Adjacency[],
  hubDegree: number,
  hubs: number[],
  carried: Float64Array,
) {
  const [{ offsets }, { offsets: more } = lists[0]] = lists
  const [isWhole, isFirst, isSecond, isPiece] = ['whole', 'first', 'second', 'piece'].map(
    (each) => each === role,
  )
  let reducer: EdgeReducer
  return {
    use(given: EdgeReducer) {
      reducer = given
    },
    open(target) {
      const isShort =
        isPiece ||
        (offsets[target + 1] - offsets[target] <= hubDegree &&
          (isWhole || more[target + 1] - more[target] <= hubDegree))
      if (isShort) return target
      hubs.push(target)
      return -1
    },
    // The plus sign tells V8 that this is a number, which it would otherwise box at every edge.
    begin: (target) => (isSecond ? carried[target % carried.length] : +reducer.identity),
    step: (total, target, source, weight) =>
      reducer.reduce(total, reducer.map(source, target, weight)),
    isDone: () => false,
    close(total, target) {
      if (isFirst) carried[target % carried.length] = total
      return isFirst ? 0 : isPiece ? total : reducer.apply(target, total)
    },
  } satisfies Steps & { use: unknown }
}

function foldOf(
  graph: LigraGraph,
  reducer: EdgeReducer,
  role: Role,
  list: Adjacency,
  lists: Adjacency[],
) {
  const key = `fold ${role} ${list === graph.out} ${keyOf(reducer.map, reducer.reduce, reducer.apply)}`
  const { use, walk } = graph.kept(key, () => {
    const carried = graph.kept('carried', () => new Float64Array(VERTICES_PER_WALK))
    const steps = copyOf(folding)(
      role,
      lists,
      wholePassHubDegree(graph, lists),
      scratchOf(graph).hubs,
      carried,
    )
    return { use: steps.use, walk: walkOf(list.stored, steps) }
  })
  use(reducer)
  return walk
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
