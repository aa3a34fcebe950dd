import type { Direction } from '@graphmill/algorithms'
import { specialise } from '@graphmill/runtime'
import { opposite } from './edge-map.js'
import type { Adjacency, LigraGraph } from './graph.js'
import { Hubs, wholePassHubDegree } from './hubs.js'
import { reduceSegments, segmentsOf } from './segment-reduce.js'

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

/** Copied by `specialise`. */
function reduceLoops(reducer: EdgeReducer) {
  function foldEdges(
    list: Adjacency,
    target: number,
    start: number,
    end: number,
    initial: number,
  ): number {
    const { entries, weights, decoder } = list
    // The plus sign tells V8 that this is a number, which it would otherwise box at every edge.
    let total = +initial
    for (let edge = start; edge < end; ) {
      const base = decoder === undefined ? 0 : edge
      const stop = decoder === undefined ? end : decoder.fill(target, edge, end)
      for (; edge < stop; edge++)
        total = reducer.reduce(
          total,
          reducer.map(entries[edge - base], target, weights === undefined ? 1 : weights[edge]),
        )
    }
    return total
  }

  function foldRange(lists: Adjacency[], from: number, to: number, hubs: Hubs): number {
    const [list, other] = lists
    const { offsets } = list
    const hubDegree = hubs.degree
    let sum = 0
    for (let target = from; target < to; target++) {
      const start = offsets[target]
      const end = offsets[target + 1]
      if (
        end - start > hubDegree ||
        (other !== undefined && other.offsets[target + 1] - other.offsets[target] > hubDegree)
      ) {
        hubs.setAside(target)
        continue
      }
      let total = foldEdges(list, target, start, end, reducer.identity)
      if (other !== undefined)
        total = foldEdges(other, target, other.offsets[target], other.offsets[target + 1], total)
      sum += reducer.apply(target, total)
    }
    return sum
  }

  return { foldEdges, foldRange }
}

type ReduceLoops = ReturnType<typeof reduceLoops>
const loopsByReducer = new WeakMap<EdgeReducer, ReduceLoops>()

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
  const segments = lists.length === 1 ? segmentsOf(graph, lists[0]) : undefined
  if (segments) return reduceSegments(graph, reducer, segments)
  const loops =
    loopsByReducer.get(reducer) ??
    specialise(reduceLoops, reducer.map, reducer.reduce, reducer.apply)(reducer)
  loopsByReducer.set(reducer, loops)
  const hubs = new Hubs(graph, lists, wholePassHubDegree(graph, lists))
  const sum = graph.sumOverRanges(opposite(direction), (start, end) =>
    loops.foldRange(lists, start, end, hubs),
  )

  const pieces = hubs.piecesOf(hubs.gather(), true)
  if (pieces.length === 0) return sum
  const totals = thread.allocate(Float64Array, pieces.length)
  thread.forEachChunk(pieces.length, (index) => {
    const { list, vertex, start, end } = pieces[index]
    totals[index] = loops.foldEdges(list, vertex, start, end, reducer.identity)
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
