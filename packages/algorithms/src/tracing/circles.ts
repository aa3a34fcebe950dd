// Over edges of weight zero, the smallest parents may lead round in a circle. The vertices that are
// caught so are searched breadth first from the others, and take the smallest parent of the level before.

import type { Thread } from '@graphmill/runtime'
import { newScanner, type StoreReader, type StretchVisitor } from '@graphmill/shard-format/internal'
import { listsAlong } from '../shared/parameters.js'
import { negativeCycle } from '../sssp/portable.js'
import { NO_PARENT, type Search } from './search.js'

const [UNKNOWN, WALKED, ROOTED, CAUGHT, FREED] = [0, 1, 2, 3, 4]
const VERTICES_PER_REPORT = 2 ** 12

/** A state, and one array that holds the vertex of each rank and then the queue. */
export const CIRCLE_BYTES_PER_VERTEX = 5

export function breakCircles(
  thread: Thread,
  store: StoreReader,
  { direction, distances, parents }: Search & { distances: Float64Array; parents: Uint32Array },
): void {
  const { vertices, directed, order, weights } = store.graph
  const states = new Uint8Array(vertices)
  const queue = new Uint32Array(vertices)
  // Unless a weight is negative, no chain of parents comes back from a nearer vertex.
  const hasNegative = Number(weights?.min) < 0
  const isWayOut = (parent: number, vertex: number) =>
    !hasNegative && distances[parent] < distances[vertex]

  if (order !== 'input') store.file('order.vertices').read(queue, 0)
  const parentOf = (vertex: number) =>
    order === 'input' ? parents[vertex] : queue[parents[vertex]]
  let caught = 0
  for (let start = 0; start < vertices; start++) {
    if (parents[start] === NO_PARENT) continue
    let last = start
    for (; states[last] === UNKNOWN; last = parentOf(last)) {
      const isRoot = parentOf(last) === last || isWayOut(parentOf(last), last)
      states[last] = isRoot ? ROOTED : WALKED
      if (isRoot) break
    }
    const fate = states[last] === ROOTED ? ROOTED : CAUGHT
    for (let vertex = start; states[vertex] === WALKED; vertex = parentOf(vertex)) {
      states[vertex] = fate
      if (fate === CAUGHT) caught++
    }
  }
  if (caught === 0) return

  let [freed, scans] = [0, 0]
  function offer(parent: number, vertex: number, weight: number): void {
    if (states[vertex] < CAUGHT || distances[parent] + weight !== distances[vertex]) return
    if (states[vertex] === CAUGHT) {
      states[vertex] = FREED
      parents[vertex] = NO_PARENT
      queue[freed++] = vertex
    }
    parents[vertex] = Math.min(parents[vertex], store.rankOfVertex(parent))
  }
  function edgeReader(
    backwards: boolean,
    visit: (at: number, other: number, weight: number) => void,
  ) {
    const lists = listsAlong(direction, directed, backwards)
    const scanners = lists.map((list) => newScanner(store, list, true))
    return (vertex: number) => {
      const stretch: StretchVisitor = (targets, from, to, weights) => {
        for (let i = from; i < to; i++) visit(vertex, targets[i], weights ? weights[i] : 1)
      }
      for (const scanner of scanners) scanner.scan(vertex, stretch)
      if (++scans % VERTICES_PER_REPORT > 0) return
      thread.throwIfStopped()
      thread.progress('finding parents among equal distances', freed, caught)
    }
  }

  const pull = edgeReader(true, (vertex, parent, weight) => {
    if (states[parent] === ROOTED || isWayOut(parent, vertex)) offer(parent, vertex, weight)
  })
  for (let vertex = 0; vertex < vertices; vertex++) if (states[vertex] === CAUGHT) pull(vertex)
  const push = edgeReader(false, offer)
  for (let head = 0; head < freed && freed < caught; ) {
    const level = queue.subarray(head, freed).sort()
    head = freed
    for (const vertex of level) states[vertex] = ROOTED
    for (const vertex of level) push(vertex)
  }
  // Only a circle whose sum is negative, if just by rounding, can hold distances up by itself.
  if (freed < caught) negativeCycle()
}
