// The block of vertices that a thread is updating.

import type { Cursor } from '@graphmill/engine/internal'
import { COLUMN_BITS, type VertexCursor } from '@graphmill/out-of-core/internal'
import type { Block } from '../layout/shape.js'
import { type RunContext, type Sizes, takeOwn } from './context.js'

export class VertexBlock implements Cursor, VertexCursor {
  static bytesFor({ tuning, threads }: Sizes, width: number): number {
    return threads * (21 + 8 * width) * tuning.blockVertices
  }

  first = 0
  count = 0
  index = 0
  unread = 0
  isChanged = false
  empty = Number.NaN
  mail: Float64Array = new Float64Array(0)
  readonly values: Float64Array
  readonly flags: Uint8Array
  readonly ranks: Uint32Array
  readonly outDegrees: Uint32Array
  readonly inDegrees: Uint32Array
  readonly outWeights: Float64Array | undefined

  constructor(private readonly context: RunContext) {
    const { blockVertices, graph } = context.geometry.shape
    this.values = takeOwn(context, Float64Array, blockVertices * context.rules.width)
    this.flags = takeOwn(context, Uint8Array, blockVertices)
    this.ranks = takeOwn(context, Uint32Array, blockVertices)
    this.outDegrees = takeOwn(context, Uint32Array, blockVertices)
    this.inDegrees = takeOwn(context, Uint32Array, blockVertices)
    this.outWeights = graph.weights && takeOwn(context, Float64Array, blockVertices)
  }

  /** Returns as much of its arrays as those vertices take. */
  moveTo({ first, count }: Block): Pick<Cursor, 'values' | 'flags'> {
    this.first = first
    this.count = count
    this.unread = ~0
    const values = this.values.subarray(0, count * this.context.rules.width)
    return { values, flags: this.flags.subarray(0, count) }
  }

  read(column: keyof typeof COLUMN_BITS): void {
    const into = this[column]?.subarray(0, this.count)
    if (into) this.context.io.readColumn(column, into, this.first)
    this.unread &= ~COLUMN_BITS[column]
  }
}
