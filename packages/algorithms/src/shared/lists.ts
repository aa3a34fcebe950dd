// The graph in plain arrays, and the textbook searches on it.

import type { Direction } from '@graphmill/engine/internal'
import { noticeSignalsAt } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { arcCount } from '@graphmill/shard-format/internal'
import { listsAlong } from './parameters.js'

/** The neighbours of `v` are `targets[offsets[v]]` up to, but not with, `targets[offsets[v + 1]]`. */
export interface Lists {
  offsets: Float64Array
  targets: Uint32Array
  weights?: Float64Array
}

/** What `Check.loadAlong` takes. */
export const listBytes = (graph: GraphInfo, direction: Direction, withWeights = false) =>
  listsAlong(direction, graph.directed).length *
  arcCount(graph) *
  (withWeights && graph.weights ? 12 : 4)

/** What `Check.loadSimple` takes, with the stacks of a search on it. */
export const simpleGraphBytes = (graph: GraphInfo) =>
  listBytes(graph, 'both') + 12 * graph.edges + 48 * graph.vertices

export function listOf({ offsets, targets }: Lists, vertex: number): Uint32Array {
  noticeSignalsAt(vertex)
  return targets.subarray(offsets[vertex], offsets[vertex + 1])
}

export function forEachEdge(
  all: Lists[],
  vertex: number,
  visit: (target: number, weight: number) => void,
): void {
  noticeSignalsAt(vertex)
  for (const { offsets, targets, weights } of all) {
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++)
      visit(targets[arc], weights ? weights[arc] : 1)
  }
}

export function hasArc({ offsets, targets }: Lists, source: number, target: number): boolean {
  let low = offsets[source]
  for (let high = offsets[source + 1]; low < high; ) {
    const middle = Math.floor((low + high) / 2)
    if (targets[middle] === target) return true
    if (targets[middle] < target) low = middle + 1
    else high = middle
  }
  return false
}

/** Fills in the hops of what is reached along edges that pass a test, and returns those vertices in order. */
export function breadthFirst(
  lists: Lists,
  source: number,
  hops: Int32Array,
  passes = (_: number) => true,
): number[] {
  const reached = [source]
  hops[source] = 0
  for (const vertex of reached) {
    noticeSignalsAt(vertex)
    for (let arc = lists.offsets[vertex]; arc < lists.offsets[vertex + 1]; arc++) {
      const other = lists.targets[arc]
      if (hops[other] >= 0 || !passes(other)) continue
      hops[other] = hops[vertex] + 1
      reached.push(other)
    }
  }
  return reached
}

/** Fills in the distances from a source, and returns the vertices that it reaches. `isQueued` is all zero, and stays so. */
export function correctLabels(
  all: Lists[],
  source: number,
  distances: Float64Array,
  isQueued: Uint8Array,
): number[] {
  const reached = [source]
  distances.fill(Infinity)[source] = 0
  for (let queue = [source]; queue.length > 0; ) {
    const later: number[] = []
    for (const vertex of queue) {
      noticeSignalsAt(vertex)
      isQueued[vertex] = 0
      for (const { offsets, targets, weights } of all) {
        for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
          const next = targets[arc]
          const distance = distances[vertex] + (weights?.[arc] ?? 1)
          if (!(distance < distances[next])) continue
          if (distances[next] === Infinity) reached.push(next)
          distances[next] = distance
          if (isQueued[next] === 0) later.push(next)
          isQueued[next] = 1
        }
      }
    }
    queue = later
  }
  return reached
}

/** Each vertex sends its value along its list, times the factor and the edge's weight. `sums` gets what arrives. */
export function pushAlong(
  { offsets, targets, weights }: Lists,
  values: Float64Array,
  sums: Float64Array,
  factor: number,
): void {
  sums.fill(0)
  for (let vertex = 0; vertex < values.length; vertex++) {
    noticeSignalsAt(vertex)
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++)
      sums[targets[arc]] += values[vertex] * (weights ? factor * weights[arc] : factor)
  }
}

/** Depth first, with a stack of its own. `back` sees each edge to a vertex that was already entered. */
export function depthFirst(
  { offsets, targets }: Lists,
  starts: Iterable<number>,
  hooks: {
    enter?(vertex: number, parent: number): void
    back?(vertex: number, other: number): void
    leave?(vertex: number, parent: number): void
  },
): void {
  const next = new Float64Array(offsets.length).fill(-1)
  const path: number[] = []
  function enter(vertex: number): void {
    noticeSignalsAt(vertex)
    next[vertex] = offsets[vertex]
    hooks.enter?.(vertex, path.at(-1) ?? -1)
    path.push(vertex)
  }
  for (const start of starts) {
    if (next[start] < 0) enter(start)
    while (path.length > 0) {
      const vertex = path[path.length - 1]
      if (next[vertex] === offsets[vertex + 1]) {
        path.pop()
        hooks.leave?.(vertex, path.at(-1) ?? -1)
        continue
      }
      const other = targets[next[vertex]++]
      if (next[other] < 0) enter(other)
      else hooks.back?.(vertex, other)
    }
  }
}
