// V-Part's own way. The active mirrors of a partition send along their edges, and their updates are
// combined in the partition's destination values.

import {
  type Lane,
  lazily,
  type Pass,
  VERTICES_PER_STEP,
  type VertexSide,
} from '@graphmill/engine/internal'
import { inSteps, specialise } from '@graphmill/runtime/internal'
import type { Block } from './layout/shape.js'
import type { RouteContext, Sizes } from './run/context.js'
import { Mirrors } from './run/mirrors.js'
import type { Route } from './run/route.js'
import { sendLoop } from './run/send-loop.js'
import { SourceStream } from './run/source-stream.js'
import type { VertexBlock } from './run/vertex-block.js'
import type { UpdateMethod, Updates } from './updates/updates.js'

export class PushRoute implements Route {
  static bytesFor(sizes: Sizes, Method: UpdateMethod): number {
    return Mirrors.bytesFor(sizes) + SourceStream.bytesFor(sizes) + Method.bytesFor(sizes)
  }

  private readonly mirrors: Mirrors
  private readonly stream: SourceStream
  private readonly updates: Updates
  private readonly sendingOf: (lane: Lane) => ReturnType<typeof inSteps>

  /** Collective. */
  constructor(
    private readonly context: RouteContext,
    block: VertexBlock,
    side: VertexSide,
    Method: UpdateMethod,
  ) {
    this.mirrors = new Mirrors(context)
    this.stream = new SourceStream(context)
    this.updates = new Method(context, this.stream.edges)
    const hasGaps = !context.channel.isDense || context.rules.traits.hasRecords
    this.sendingOf = lazily((lane) => {
      const make = specialise(sendLoop, ...lane.hooks)
      return inSteps(
        VERTICES_PER_STEP,
        make(side.stepsOf(lane), block, this.mirrors.buffers, hasGaps),
      )
    })
  }

  enter(): void {
    this.updates.reset?.()
    this.mirrors.reset()
  }

  hear(partition: number, report: (share: number) => void): boolean {
    const { mirrors, updates } = this
    const cells = mirrors.take(partition)
    if (cells.length === 0 && !this.context.channel.isDense) return false
    updates.begin(cells.reduce((sum, cell) => sum + (cell.edges * cell.active) / cell.mirrors, 0))
    this.stream.forEachPiece(cells, mirrors.inbox, (piece, share) => {
      report(share)
      updates.push(piece)
    })
    updates.end()
    return true
  }

  hasMail(index: number): boolean {
    return this.context.channel.isDense || this.updates.hasMail(index)
  }

  mailOf(index: number): Float64Array {
    return this.updates.mailOf(index)
  }

  send({ lane, isEveryoneActive = false }: Pass, place: Block): void {
    const { mirrors } = this
    const sendAll = this.sendingOf(lane)
    mirrors.buffers.isEveryoneActive = isEveryoneActive
    this.context.io.timed('mirrors', () => mirrors.update(place, () => sendAll(0, place.count)))
  }

  post(): void {
    this.mirrors.swap()
  }

  isQuiet(): boolean {
    return this.mirrors.areQuiet
  }
}
