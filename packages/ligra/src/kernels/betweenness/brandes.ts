// One thread's searches for betweenness. Counts of paths outgrow a double on a grid of 600 by 600, so
// each has a scale of its own.

import { areEquallyLong } from '@graphmill/algorithms/internal'
import { arrayOf, perVertex, together } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import type { Neighbours } from '../../graph/neighbours.js'

/** A count is `paths` times this to the power `scales`. */
const SCALE = 2 ** 400
const UNSEEN = -1
const REPORT_MASK = 2 ** 12 - 1

export const BRANDES_ARRAYS = together({
  /** The dependencies of all searches so far. */
  totals: perVertex(Float64Array),
  distances: perVertex(Float64Array, Infinity),
  paths: perVertex(Float64Array),
  scales: perVertex(Int32Array),
  /** The vertices as they are settled. */
  order: perVertex(Uint32Array),
  heap: arrayOf(Uint32Array, ({ info, isWeighted }) => (isWeighted ? info.vertices : 0)),
  /** In `order` once settled, and before that in the heap. */
  places: perVertex(Int32Array, UNSEEN),
})

export class Brandes {
  private readonly isWeighted: boolean

  constructor(
    private readonly graph: LigraGraph,
    private readonly out: Neighbours,
    private readonly arrays: ReturnType<typeof BRANDES_ARRAYS.make>,
  ) {
    this.isWeighted = graph.shape.isWeighted
  }

  /** `report` gets the share that is done, now and then. */
  addDependenciesOf(source: number, report?: (share: number) => void): void {
    const { out } = this
    const { distances, paths, scales, order, places, totals } = this.arrays
    const { targets } = out
    this.graph.thread.throwIfStopped()
    distances[source] = 0
    const count = this.isWeighted ? this.byDistance(source, report) : this.byHops(source)
    paths[source] = 1
    for (let place = 0; place < count; place++) {
      const vertex = order[place]
      if ((place & REPORT_MASK) === 0) report?.((2 + place / count) / 4)
      if (paths[vertex] > SCALE) {
        paths[vertex] /= SCALE
        scales[vertex]++
      }
      for (let end = out.of(vertex), i = out.start; i < end; i++) {
        const next = targets[i]
        if (!this.leadsOn(vertex, next, i)) continue
        if (scales[next] < scales[vertex]) {
          paths[next] *= SCALE ** (scales[next] - scales[vertex])
          scales[next] = scales[vertex]
        }
        paths[next] += paths[vertex] * this.between(vertex, next)
      }
    }
    // From here on, `paths` holds a vertex's dependency, itself included, for each of its paths.
    for (let place = count - 1; place > 0; place--) {
      const vertex = order[place]
      if ((place & REPORT_MASK) === 0) report?.(1 - place / count / 4)
      let sum = 0
      for (let end = out.of(vertex), i = out.start; i < end; i++)
        if (this.leadsOn(vertex, targets[i], i))
          sum += paths[targets[i]] * this.between(vertex, targets[i])
      totals[vertex] += paths[vertex] * sum
      paths[vertex] = 1 / paths[vertex] + sum
    }
    for (let place = 0; place < count; place++) {
      const vertex = order[place]
      distances[vertex] = Infinity
      places[vertex] = UNSEEN
      paths[vertex] = scales[vertex] = 0
    }
  }

  private between(vertex: number, next: number): number {
    const steps = this.arrays.scales[vertex] - this.arrays.scales[next]
    return steps === 0 ? 1 : SCALE ** steps
  }

  /** Whether an edge of the list at hand lies on a shortest path. */
  private leadsOn(vertex: number, next: number, index: number): boolean {
    const { distances, places } = this.arrays
    if (!this.isWeighted) return distances[next] > distances[vertex]
    return (
      places[next] > places[vertex] &&
      areEquallyLong(distances[vertex] + this.out.weight(index), distances[next])
    )
  }

  private byHops(source: number): number {
    const { out } = this
    const { distances, order } = this.arrays
    const { targets } = out
    let count = 1
    order[0] = source
    for (let place = 0; place < count; place++) {
      const vertex = order[place]
      for (let end = out.of(vertex), i = out.start; i < end; i++) {
        if (distances[targets[i]] < Infinity) continue
        distances[targets[i]] = distances[vertex] + 1
        order[count++] = targets[i]
      }
    }
    return count
  }

  private byDistance(source: number, report?: (share: number) => void): number {
    const { out } = this
    const { distances, order, heap, places } = this.arrays
    let [count, size] = [0, 1]
    for (heap[0] = source; size > 0; ) {
      const vertex = heap[0]
      this.sink(heap[--size], size)
      if ((count & REPORT_MASK) === 0) report?.(count / order.length / 2)
      places[vertex] = count
      order[count++] = vertex
      for (let end = out.of(vertex), i = out.start; i < end; i++) {
        const next = out.targets[i]
        const distance = distances[vertex] + out.weight(i)
        if (!(distance < distances[next])) continue
        distances[next] = distance
        this.raise(next, places[next] === UNSEEN ? size++ : places[next])
      }
    }
    return count
  }

  private raise(vertex: number, from: number): void {
    const { heap, places, distances } = this.arrays
    let at = from
    for (; at > 0 && distances[heap[(at - 1) >> 1]] > distances[vertex]; at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1]
      places[heap[at]] = at
    }
    heap[at] = vertex
    places[vertex] = at
  }

  private sink(vertex: number, size: number): void {
    const { heap, places, distances } = this.arrays
    let at = 0
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && distances[heap[child + 1]] < distances[heap[child]]) child++
      if (distances[heap[child]] >= distances[vertex]) break
      heap[at] = heap[child]
      places[heap[at]] = at
      at = child
    }
    heap[at] = vertex
    places[vertex] = at
  }
}
