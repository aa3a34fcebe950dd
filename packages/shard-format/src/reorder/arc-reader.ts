// Lists as records of arcs, under other numbers.

import type { Thread } from '@graphmill/runtime'
import type { Arena } from '@graphmill/runtime/internal'
import { type ArcSource, strideOf, weightsOf } from '../build/arcs.js'
import type { ListScanner } from '../layouts/list-scanner.js'

const [VERTICES_PER_CHUNK, BLOCK_RECORDS] = [2 ** 13, 2 ** 13]

/** The number of a vertex whose arcs are left out. No graph has so many vertices. */
export const ABSENT = 2 ** 32 - 1

/** Without either, those ends keep their numbers. */
export interface NewNumbers {
  /** Asked in ascending order, so it can be read from a file. */
  ofOwner?: (vertex: number) => number
  /** For both ends. */
  table?: Uint32Array
}

export class ArcReader {
  readonly stride: number
  readonly records: Uint32Array
  /** As `weightsOf` gives them. */
  readonly weights: Float64Array
  private vertex = 0
  private endVertex = 0
  /** In the list of `vertex`. */
  private doneArcs = 0

  constructor(
    private readonly scanner: ListScanner,
    private readonly numbers: NewNumbers,
    arena: Arena,
  ) {
    this.stride = strideOf(scanner.weights !== undefined)
    this.records = arena.take(Uint32Array, BLOCK_RECORDS * this.stride)
    this.weights = weightsOf(this.records)
  }

  get isAtEnd(): boolean {
    return this.vertex >= this.endVertex
  }

  /** Chooses the vertices whose lists are read. */
  seek(first: number, end: number): void {
    this.vertex = first
    this.endVertex = end
    this.doneArcs = 0
  }

  /** Reads on for a short time, and returns how many words of `records` that has filled, perhaps none. */
  fill(): number {
    const { scanner, records, weights: values, stride } = this
    const { targets, weights } = scanner
    const { ofOwner, table } = this.numbers
    const last = Math.min(this.endVertex, this.vertex + VERTICES_PER_CHUNK)
    let { vertex } = this
    let arc = scanner.start(vertex) + this.doneArcs
    let [used, room] = [0, BLOCK_RECORDS]
    this.doneArcs = 0
    for (; vertex < last; vertex++) {
      const end = scanner.start(vertex + 1)
      if (arc === end) continue
      const owner = table ? table[vertex] : ofOwner ? ofOwner(vertex) : vertex
      if (owner === ABSENT) arc = end
      while (arc < end && room > 0) {
        const from = scanner.seek(arc)
        const to = Math.min(scanner.placeUpTo(end), from + room)
        for (let i = from; i < to; i++) {
          const neighbour = table ? table[targets[i]] : targets[i]
          if (neighbour === ABSENT) continue
          records[used] = owner
          records[used + 1] = neighbour
          if (weights) values[(used >> 1) + 1] = weights[i]
          used += stride
        }
        arc += to - from
        room -= to - from
      }
      if (arc === end) continue
      this.doneArcs = arc - scanner.start(vertex)
      break
    }
    this.vertex = vertex
    return used
  }

  /** For a sort. Each thread makes its own. */
  asSource(
    thread: Thread,
    { vertices, phase, ...source }: Omit<ArcSource, 'scan'> & { vertices: number; phase: string },
  ): ArcSource {
    const { count } = source
    const scan: ArcSource['scan'] = (kind, consume) =>
      thread.forEachRange(vertices, VERTICES_PER_CHUNK, (first, end) => {
        for (this.seek(first, end); !this.isAtEnd; thread.throwIfStopped()) {
          const done = this.scanner.start(this.vertex) + this.doneArcs
          thread.progress(phase, (kind === 'final' ? count : 0) + done, 2 * count)
          const used = this.fill()
          if (used > 0) consume(this.records.subarray(0, used))
        }
      })
    return { ...source, scan }
  }
}
