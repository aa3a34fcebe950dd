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

/** Folds the lists of a range of targets. Copied by `specialise`. */
function reduceLoop(
  reducer: EdgeReducer,
  lists: Adjacency[],
  from: number,
  to: number,
  hubs: Hubs,
): number {
  const { offsets, targets: sources, weights } = lists[0]
  const other = lists.length > 1 ? lists[1] : undefined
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
    let total = reducer.identity
    for (let edge = start; edge < end; edge++) {
      total = reducer.reduce(
        total,
        reducer.map(sources[edge], target, weights === undefined ? 1 : weights[edge]),
      )
    }
    if (other !== undefined) {
      for (let edge = other.offsets[target]; edge < other.offsets[target + 1]; edge++) {
        total = reducer.reduce(
          total,
          reducer.map(
            other.targets[edge],
            target,
            other.weights === undefined ? 1 : other.weights[edge],
          ),
        )
      }
    }
    sum += reducer.apply(target, total)
  }
  return sum
}

function reducePiece(
  reducer: EdgeReducer,
  { targets: sources, weights }: Adjacency,
  target: number,
  start: number,
  end: number,
): number {
  let total = reducer.identity
  for (let edge = start; edge < end; edge++) {
    total = reducer.reduce(
      total,
      reducer.map(sources[edge], target, weights === undefined ? 1 : weights[edge]),
    )
  }
  return total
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
  const segments = lists.length === 1 ? segmentsOf(graph, lists[0]) : undefined
  if (segments) return reduceSegments(graph, reducer, segments)
  const callbacks = [reducer.map, reducer.reduce, reducer.apply]
  const loop = specialise(reduceLoop, ...callbacks)
  const hubs = new Hubs(graph, lists, wholePassHubDegree(graph, lists))
  const sum = graph.sumOverRanges(opposite(direction), (start, end) =>
    loop(reducer, lists, start, end, hubs),
  )

  const pieces = hubs.piecesOf(hubs.gather(), true)
  if (pieces.length === 0) return sum
  const pieceLoop = specialise(reducePiece, ...callbacks)
  const totals = thread.allocate(Float64Array, pieces.length)
  thread.forEachChunk(pieces.length, (index) => {
    const { list, vertex, start, end } = pieces[index]
    totals[index] = pieceLoop(reducer, list, vertex, start, end)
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
