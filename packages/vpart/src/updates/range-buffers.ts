// V-Part's two steps. Threads push updates into buffers that each belong to one range of the
// partition's destinations; then each range is applied by one thread, so none needs an atomic.
//
// In a skewed graph the first vertices are hubs and get most updates. Their buffer is an array that
// combines each update as it comes, which stays in cache and never fills.

import { specialise } from '@graphmill/runtime'
import { layoutEdges } from '@graphmill/shard-format'
import { emptyMail, type RunContext, type Sizes, takeEach } from '../run/context.js'
import type { Piece } from '../run/source-stream.js'
import { type Bins, type UpdateLoops, updateLoops } from './update-loops.js'
import { type Updates, Waves } from './updates.js'

/** More ranges would keep more buffers' ends in use than the cache holds. */
const MOST_RANGES = 256
const PAGE_UPDATES = 256
/** With fewer edges for each hot vertex, emptying the array would cost more than it saves. */
const HOT_EDGES = 2

function dimensionsOf({ geometry: { capacity, shape }, tuning }: Sizes) {
  const rangeVertices = Math.max(tuning.blockVertices, capacity / MOST_RANGES)
  const rangeBits = Math.ceil(Math.log2(rangeVertices))
  const ranges = Math.ceil(capacity / 2 ** rangeBits)
  const wanted = Math.min(tuning.bufferedUpdates, layoutEdges(shape.graph, shape.orientation))
  // A piece may open a page in every range.
  const reserve = ranges + tuning.pieceEdges / PAGE_UPDATES
  const pages = reserve + Math.ceil(wanted / PAGE_UPDATES)
  return { rangeBits, ranges, reserve, pages, hot: Math.min(capacity, tuning.hotVertices) }
}

class PageChains implements Bins {
  readonly pageMask = PAGE_UPDATES - 1
  usedPages = 0

  constructor(
    readonly rangeBits: number,
    readonly keys: Uint32Array,
    readonly values: Float64Array,
    readonly cursors: Int32Array,
    /** By page: the end of the page before it in its chain, or 0. */
    readonly links: Int32Array,
  ) {}

  extend(cursor: number): number {
    this.links[this.usedPages] = cursor
    return PAGE_UPDATES * this.usedPages++
  }
}

export class RangeBuffers implements Updates {
  static bytesFor(sizes: Sizes): number {
    const { ranges, pages, hot } = dimensionsOf(sizes)
    const threadBytes = pages * (12 * PAGE_UPDATES + 4) + 4 * ranges + 8 * hot
    return (
      8 * sizes.geometry.capacity + sizes.geometry.blocksPerPartition + sizes.threads * threadBytes
    )
  }

  static scratchBytesFor(): number {
    return 0
  }

  /** The partition's destination values. In a wave, whoever claims a range writes it. */
  private readonly mail: Float64Array
  private readonly touched: Uint8Array
  /** By thread. Each fills its own between waves. */
  private readonly bins: PageChains[]
  private readonly hot: Float64Array[]
  private readonly fullAtPages: number
  private readonly loops: UpdateLoops
  private readonly waves: Waves
  private hotCount = 0

  constructor(private readonly context: RunContext) {
    const { thread, workspace, rules, geometry, tuning } = context
    const { rangeBits, ranges, reserve, pages, hot } = dimensionsOf(context)
    const empty = emptyMail(rules)
    this.mail = workspace
      .take(Float64Array, geometry.capacity)
      .fill(empty, ...thread.share(geometry.capacity))
    this.touched = workspace.take(Uint8Array, geometry.blocksPerPartition)
    this.bins = Array.from(
      { length: thread.count },
      () =>
        new PageChains(
          rangeBits,
          workspace.take(Uint32Array, pages * PAGE_UPDATES),
          workspace.take(Float64Array, pages * PAGE_UPDATES),
          workspace.take(Int32Array, ranges),
          workspace.take(Int32Array, pages),
        ),
    )
    this.hot = takeEach(context, Float64Array, hot)
    this.bins[thread.index].cursors.fill(0)
    this.hot[thread.index].fill(empty)
    this.fullAtPages = pages - reserve
    this.loops = specialise(updateLoops, ...rules.hooks)(
      rules,
      empty,
      Math.log2(tuning.blockVertices),
    )
    this.waves = new Waves(thread, (isLast) => {
      thread.forEachChunk(ranges, (range) => this.apply(range, isLast))
      this.bins[thread.index].usedPages = 0
    })
    thread.barrier()
  }

  begin(edges: number): void {
    const { thread } = this.context
    const { length } = this.hot[0]
    this.hotCount = edges >= HOT_EDGES * length * thread.count ? length : 0
    if (thread.isLeader) this.touched.fill(0)
  }

  push(piece: Piece): void {
    const { index } = this.context.thread
    if (this.bins[index].usedPages > this.fullAtPages) this.waves.join()
    this.loops.scatter(piece, this.bins[index], this.hot[index], this.hotCount)
  }

  end(): void {
    this.waves.joinUntilLast()
  }

  hasMail(block: number): boolean {
    return this.touched[block] === 1
  }

  mailOf(block: number): Float64Array {
    return this.mail.subarray(block * this.context.tuning.blockVertices)
  }

  private apply(range: number, isLast: boolean): void {
    const { loops, mail, touched } = this
    for (const bins of this.bins) {
      for (let end = bins.cursors[range]; end > 0; ) {
        const page = Math.floor((end - 1) / PAGE_UPDATES)
        loops.deliver(bins, page * PAGE_UPDATES, end, mail, 0, touched)
        end = bins.links[page]
      }
      bins.cursors[range] = 0
    }
    const size = 2 ** this.bins[0].rangeBits
    const [from, to] = [range * size, Math.min(this.hotCount, (range + 1) * size)]
    if (isLast && from < to)
      for (const hot of this.hot) loops.deliverHot(hot, from, to, mail, touched)
  }
}
