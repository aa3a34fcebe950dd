// An h-index of h stays as it is unless some message falls below h, or rises above it. So a round need
// not read the edges of a vertex if no message at all has crossed its last result.

import type { Block } from '../layout/shape.js'
import { type RouteContext, type Sizes, takeEach, takeOwn } from './context.js'

/** Results from the last of these on count as crossed in every round. */
const LEVELS = 2 ** 14

const levelOf = (message: number) => (message > 0 ? Math.min(Math.floor(message), LEVELS - 1) : 0)

export class SettledIndexes {
  static bytesFor({ threads, tuning }: Sizes): number {
    return threads * (4 * (LEVELS + 1) + 8 * tuning.blockVertices)
  }

  /** By thread and level: how many more messages have crossed it than the one below. */
  private readonly steps: Int32Array[]
  private readonly isCrossed = new Uint8Array(LEVELS)
  private readonly former: Float64Array
  private readonly resultsAt: number
  /** How many times in a row the route has brought mail. */
  private turns = 0

  constructor(
    private readonly context: RouteContext,
    private readonly sentAt: number,
  ) {
    this.steps = takeEach(context, Int32Array, LEVELS + 1)
    this.former = takeOwn(context, Float64Array, context.tuning.blockVertices)
    this.resultsAt = context.io.scratch.reserve(8 * context.geometry.vertices)
  }

  forget(): void {
    this.turns = 0
  }

  /** Before a block's messages replace its former ones on disk. */
  compare(messages: Float64Array, { first, count }: Block): void {
    if (this.turns === 0) return
    const { former, context } = this
    const steps = this.steps[context.thread.index]
    context.io.read(former.subarray(0, count), this.sentAt + 8 * first)
    for (let i = 0; i < count; i++) {
      const [before, after] = [levelOf(former[i]), levelOf(messages[i])]
      if (before === after) continue
      steps[after < before ? after + 1 : before]++
      steps[after < before ? before + 1 : after]--
    }
  }

  /** Collective. Once all have sent. */
  beginTurn(): void {
    const { steps, isCrossed } = this
    const { thread } = this.context
    for (let level = 0, crossings = 0; level < LEVELS; level++) {
      for (const each of steps) crossings += each[level]
      isCrossed[level] = this.turns === 0 || crossings > 0 || level === LEVELS - 1 ? 1 : 0
    }
    this.turns++
    thread.barrier()
    steps[thread.index].fill(0)
  }

  /** Gives each of a block's vertices its last result if that still holds, and otherwise NaN. */
  recall(results: Float64Array, { first, count }: Block): void {
    if (this.turns > 1) this.context.io.read(results.subarray(0, count), this.resultsAt + 8 * first)
    for (let i = 0; i < count; i++)
      if (this.isCrossed[levelOf(results[i])] === 1) results[i] = Number.NaN
  }

  remember(results: Float64Array, { first, count }: Block): void {
    this.context.io.write(results.subarray(0, count), this.resultsAt + 8 * first)
  }
}
