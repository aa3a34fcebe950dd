// What programs keep for the length of a run.

import type { Arena, ArrayType, NumberArray } from '@graphmill/runtime/internal'
import type { ValueSource } from '../disk/results.js'
import type { SweepContext } from './context.js'
import type { Subgraph } from './subgraph.js'

/** A zeroed shared array for the whole run. The next barrier publishes the zeros. */
export function takeZeroed<T extends NumberArray>(
  { thread, workspace, runArrays }: SweepContext,
  Type: ArrayType<T>,
  length: number,
): T {
  const array = workspace.take(Type, length)
  array.fill(0, ...thread.share(length))
  runArrays.push(array)
  return array
}

/** One value for each vertex, on disk in the store's order. */
export class VertexColumn<T extends NumberArray = NumberArray> {
  readonly position: number

  constructor(
    private readonly context: SweepContext,
    readonly Type: ArrayType<T>,
  ) {
    this.position = context.io.values.reserve(context.graph.vertices * Type.BYTES_PER_ELEMENT)
  }

  load(into: T, first: number): void {
    this.context.io.readValues(into, this.position + first * this.Type.BYTES_PER_ELEMENT)
  }

  save(from: T, first: number): void {
    this.context.io.writeValues(from, this.position + first * this.Type.BYTES_PER_ELEMENT)
  }

  /** Vertices beyond the layout's were added by the run, and are their own ranks. */
  asSource(vertices = this.context.graph.vertices): ValueSource {
    const { io } = this.context
    const laidOut = io.layout.handle.graph.vertices
    let stored = new ArrayBuffer(0)
    return {
      vertices,
      ranks(into, first) {
        const count = Math.max(0, Math.min(into.length, laidOut - first))
        if (count > 0) io.layout.read('ranks', into.subarray(0, count), first)
        for (let i = count; i < into.length; i++) into[i] = first + i
      },
      values: (into, first) => {
        if (stored.byteLength < into.byteLength) stored = new ArrayBuffer(into.byteLength)
        const piece = new this.Type(stored, 0, into.length)
        this.load(piece, first)
        into.set(piece)
      },
    }
  }
}

/** Sums over a sweep, added up chunk by chunk in a fixed order, so that no thread count shows. */
export class Sums {
  private readonly totals: Float64Array

  constructor(private readonly names: string[]) {
    this.totals = new Float64Array(names.length)
  }

  /** A row for each chunk of a subgraph, and a spare one. Whoever runs a chunk writes its row whole. */
  takeRows(subgraph: Subgraph, arena: Arena): Float64Array {
    return arena.take(Float64Array, (subgraph.chunks + 1) * this.names.length)
  }

  /** After a barrier has published so many rows. */
  addRows(rows: Float64Array, count: number): void {
    const { length } = this.totals
    for (let cell = 0; cell < count * length; cell++) this.totals[cell % length] += rows[cell]
  }

  /** Ends a sweep. */
  moveInto(totals: Record<string, number>): void {
    for (const [index, name] of this.names.entries()) totals[name] = this.totals[index]
    this.totals.fill(0)
  }
}
