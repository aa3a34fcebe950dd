// The line in which the vertices stand: the hubs by degree, and then all others by their numbers. Only
// the hubs need a table, so it takes little memory however many vertices there are.

import { ampleDegree, hubPlaces, SHORT_LIST } from '@graphmill/algorithms/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { forEachVertex } from '../chunks.js'
import type { KernelContext } from '../kernel.js'

const cellsFor = (hubs: number) => 2 ** Math.ceil(Math.log2(2 * hubs + 2))

export class Hubs {
  readonly count: number
  /** By place. */
  private readonly vertices: Uint32Array
  /** A hash table of the hubs' places, plus one. */
  private readonly cells: Uint32Array
  private readonly shift: number

  static bytesFor(graph: GraphInfo): number {
    return 4 * (hubPlaces(graph) + cellsFor(hubPlaces(graph)) + ampleDegree(graph) + 1)
  }

  /** Collective. It depends only on the store, so a checkpoint suits any memory. */
  constructor({ thread, graph, workspace }: KernelContext, degreeOf: (vertex: number) => number) {
    const ample = ampleDegree(graph)
    const next = workspace.take(Uint32Array, ample + 1)
    this.count = thread.broadcast(() => {
      next.fill(0)
      forEachVertex(thread, graph.vertices, (vertex) => next[Math.min(ample, degreeOf(vertex))]++)
      let start = 0
      for (let degree = ample; degree > SHORT_LIST; degree--)
        [next[degree], start] = [start, start + next[degree]]
      return Math.min(start, hubPlaces(graph))
    })
    this.vertices = workspace.take(Uint32Array, this.count)
    this.cells = workspace.take(Uint32Array, cellsFor(this.count))
    this.shift = Math.clz32(this.cells.length) + 1
    if (thread.isLeader) {
      this.cells.fill(0)
      forEachVertex(thread, graph.vertices, (vertex) => {
        const degree = Math.min(ample, degreeOf(vertex))
        if (degree <= SHORT_LIST || next[degree] >= this.count) return
        this.vertices[next[degree]] = vertex
        this.cells[this.cellOf(vertex)] = ++next[degree]
      })
    }
    thread.barrier()
  }

  placeOf(vertex: number): number {
    const found = this.cells[this.cellOf(vertex)]
    return found === 0 ? this.count + vertex : found - 1
  }

  vertexAt(place: number): number {
    return place < this.count ? this.vertices[place] : place - this.count
  }

  private cellOf(vertex: number): number {
    const { cells, vertices } = this
    let cell = Math.imul(vertex, 0x9e3779b1) >>> this.shift
    while (cells[cell] !== 0 && vertices[cells[cell] - 1] !== vertex)
      cell = (cell + 1) & (cells.length - 1)
    return cell
  }
}
