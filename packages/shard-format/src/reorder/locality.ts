// An order in which neighbours have close numbers, whatever their ids. A breadth-first search lines
// the vertices up, which suits a mesh. Label propagation (Raghavan, Albert and Kumara, 2007) then
// finds the communities that the search has cut across, and each is moved together. It is serial,
// so that one graph always gets one order, and takes 16 bytes for each vertex.

import type { Thread } from '@graphmill/runtime'
import type { Neighbourhoods } from './neighbourhoods.js'

const UNSEEN = 2 ** 32 - 1
/** More of either made the coded lists of a crawl and of a social graph less than 1% smaller. */
const [ROUNDS, VOTERS] = [3, 16]
/** A mesh falls into smaller ones, and is traversed faster in the search's regular order. */
const LEAST_COMMUNITY = 32
const VERTICES_PER_STEP = 2 ** 12

/** Writes each vertex's new number. It uses up the lists. */
export function numberForLocality(
  thread: Thread,
  lists: Neighbourhoods,
  numbers: Uint32Array,
): void {
  const vertices = numbers.length
  function inSteps(phase: string, rounds: number, step: (from: number, to: number) => void): void {
    for (let round = 0; round < rounds; round++)
      for (let from = 0; from < vertices; from += VERTICES_PER_STEP) {
        thread.throwIfStopped()
        thread.progress(phase, round * vertices + from, rounds * vertices)
        step(from, Math.min(vertices, from + VERTICES_PER_STEP))
      }
  }

  // A vertex's first label is its place in the search.
  const labels = numbers.fill(UNSEEN)
  const search = new Search(lists, labels)
  inSteps('searching breadth first', 1, (from, to) => search.expand(from, to))
  inSteps('finding communities', ROUNDS, (from, to) => propagate(lists, labels, from, to))
  groupByLabel(search.queue, labels, new Uint32Array(lists.starts.buffer, 0, 2 * vertices).fill(0))
}

/** Through one component after the other. */
class Search {
  readonly queue: Uint32Array
  private found = 0
  private root = 0

  constructor(
    private readonly lists: Neighbourhoods,
    private readonly places: Uint32Array,
  ) {
    this.queue = new Uint32Array(places.length)
  }

  /** The vertices at these places in the queue. */
  expand(from: number, to: number): void {
    const { lists, places, queue } = this
    const { starts, window } = lists
    let { found } = this
    for (let place = from; place < to; place++) {
      if (place === found) {
        while (places[this.root] !== UNSEEN) this.root++
        places[this.root] = found
        queue[found++] = this.root
      }
      const vertex = queue[place]
      for (let arc = starts[vertex], end = starts[vertex + 1]; arc < end; ) {
        const first = lists.seek(arc, end)
        const last = lists.placeUpTo(end)
        for (let i = first; i < last; i++) {
          const other = window[i]
          if (places[other] !== UNSEEN) continue
          places[other] = found
          queue[found++] = other
        }
        arc += last - first
      }
    }
    this.found = found
  }
}

const votes = new Uint32Array(VOTERS)

/** Each of these vertices takes the commonest label of some evenly spaced neighbours, and of equals the highest. */
function propagate(lists: Neighbourhoods, labels: Uint32Array, from: number, to: number): void {
  const { starts, window, arcs } = lists
  for (let vertex = from; vertex < to; vertex++) {
    const start = starts[vertex]
    const degree = starts[vertex + 1] - start
    const voters = Math.min(degree, VOTERS) | 0
    const spacing = degree / voters
    for (let i = 0; i < voters; i++)
      votes[i] = labels[window[lists.seek(start + Math.floor(i * spacing), arcs)]]
    let best = labels[vertex]
    for (let i = 0, most = 0; i + most <= voters && i < voters; i++) {
      const label = votes[i]
      let count = 1
      for (let later = i + 1; later < voters; later++) count += Number(votes[later] === label)
      if (count > most || (count === most && label > best)) {
        most = count
        best = label
      }
    }
    labels[vertex] = best
  }
}

/** Replaces the labels by numbers, with a counting sort that keeps the search's order within a community. */
function groupByLabel(queue: Uint32Array, labels: Uint32Array, zeros: Uint32Array): void {
  const vertices = queue.length
  const [sizes, next] = [zeros.subarray(0, vertices), zeros.subarray(vertices)]
  for (let vertex = 0; vertex < vertices; vertex++) sizes[labels[vertex]]++
  for (let place = 0; place < vertices; place++) {
    const vertex = queue[place]
    if (sizes[labels[vertex]] < LEAST_COMMUNITY) labels[vertex] = place
    next[labels[vertex]]++
  }
  for (let label = 0, start = 0; label < vertices; label++) {
    const size = next[label]
    next[label] = start
    start += size
  }
  for (let place = 0; place < vertices; place++) labels[queue[place]] = next[labels[queue[place]]]++
}
