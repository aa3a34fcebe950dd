// The block of vertices that a thread is updating.

import { COLUMN_BITS, type VertexCursor } from '@graphmill/out-of-core/internal'
import { fillShared } from '@graphmill/runtime/internal'
import type { Block } from '../layout/shape.js'
import { type RunContext, type Sizes, takeOwn } from './context.js'

export class VertexBlock implements VertexCursor {
  static bytesFor({ tuning, threads }: Sizes): number {
    return threads * 37 * tuning.blockVertices
  }

  first = 0
  count = 0
  index = 0
  unread = 0
  mail: Float64Array = new Float64Array(0)
  readonly values: Float64Array
  readonly previous: Float64Array
  readonly isActive: Uint8Array
  readonly ranks: Uint32Array
  readonly outDegrees: Uint32Array
  readonly inDegrees: Uint32Array
  readonly outWeights: Float64Array | undefined

  constructor(private readonly context: RunContext) {
    const { blockVertices, graph } = context.geometry.shape
    this.values = takeOwn(context, Float64Array, blockVertices)
    this.previous = takeOwn(context, Float64Array, blockVertices)
    this.isActive = takeOwn(context, Uint8Array, blockVertices)
    this.ranks = takeOwn(context, Uint32Array, blockVertices)
    this.outDegrees = takeOwn(context, Uint32Array, blockVertices)
    this.inDegrees = takeOwn(context, Uint32Array, blockVertices)
    this.outWeights = graph.weights && takeOwn(context, Float64Array, blockVertices)
  }

  moveTo({ first, count }: Block): void {
    this.first = first
    this.count = count
    this.unread = ~0
    fillShared(this.isActive, 0)
  }

  read(column: keyof typeof COLUMN_BITS): void {
    const into = this[column]?.subarray(0, this.count)
    if (into) this.context.io.readColumn(column, into, this.first)
    this.unread &= ~COLUMN_BITS[column]
  }
}
