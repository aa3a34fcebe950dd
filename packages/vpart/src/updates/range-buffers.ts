// V-Part's two steps. Threads push updates into buffers that each belong to one range of the
// partition's destinations; then each range is applied by one thread, so none needs an atomic.
//
// In a skewed graph the first vertices are hubs and get most updates. Their buffer is an array that
// combines each update as it comes, which stays in cache and never fills. If memory is to spare, it
// covers the whole partition: that spares each edge a branch, and lets its misses of the cache overlap.

import { layoutEdges } from '@graphmill/out-of-core/internal'
import { fillShared, inSteps, type RangeLoop, specialise } from '@graphmill/runtime/internal'
import type { RouteContext, Sizes } from '../run/context.js'
import { type EdgeBuffer, type Piece, SOURCES_PER_STEP } from '../run/source-stream.js'
import { canCompile, compiledSums } from './compiled-sums.js'
import { type Bins, deliveryLoops, messageSteps, scatterLoop } from './update-loops.js'
import { Flushes, type Updates } from './updates.js'

/** More ranges would keep more buffers' ends in use than the cache holds. */
const MOST_RANGES = 256
/** As in ../assembly. */
const PAGE_BITS = 8
const PAGE_UPDATES = 2 ** PAGE_BITS
/** With fewer edges for each hot vertex, emptying the array would cost more than it saves. */
const HOT_EDGES = 2
/** A cache miss costs about as much as fetching so many destinations in order. */
const FETCHED_PER_UPDATE = 24

/** How many destinations are hot when so many edges come. */
function hotFor({ geometry: { capacity }, tuning, threads }: Sizes, edges: number): number {
  const repaid = Math.floor(edges / (HOT_EDGES * threads))
  if (capacity <= Math.min(tuning.wholeVertices ?? 0, repaid)) return capacity
  return Math.min(capacity, tuning.hotVertices, repaid)
}

function dimensionsOf(sizes: Sizes) {
  const { geometry, tuning } = sizes
  const { capacity, shape } = geometry
  const rangeVertices = Math.max(tuning.blockVertices, capacity / MOST_RANGES)
  const rangeBits = Math.ceil(Math.log2(rangeVertices))
  const ranges = Math.ceil(capacity / 2 ** rangeBits)
  const edges = layoutEdges(shape.graph, shape.orientation)
  const hot = hotFor(sizes, edges)
  const wanted = Math.min(tuning.bufferedUpdates, edges)
  // A piece may open a page in every range.
  const reserve = ranges + tuning.pieceEdges / PAGE_UPDATES
  const pages = reserve + Math.ceil(wanted / PAGE_UPDATES)
  return { rangeBits, ranges, reserve, pages, hot }
}

export class RangeBuffers implements Updates {
  static bytesFor(sizes: Sizes): number {
    const { ranges, pages, hot } = dimensionsOf(sizes)
    const threadBytes = pages * (12 * PAGE_UPDATES + 4) + 4 * ranges + 8 * hot
    return (
      8 * sizes.geometry.capacity + sizes.geometry.blocksPerPartition + sizes.threads * threadBytes
    )
  }

  /** The partition's destination values. In a flush, whoever claims a range writes it. */
  private readonly mail: Float64Array
  private readonly touched: Uint8Array
  /** By thread. Each fills its own between flushes. */
  private readonly bins: Bins[]
  private readonly dimensions: ReturnType<typeof dimensionsOf>
  private readonly loops: ReturnType<typeof deliveryLoops> & { scatter: RangeLoop }
  private readonly flushes: Flushes
  private readonly own: Bins
  /** Unused, but V8 would drop a fetch whose result goes nowhere. */
  fetched = 0

  constructor(
    private readonly context: RouteContext,
    edges: EdgeBuffer,
  ) {
    const { thread, workspace, heap, channel, geometry, tuning } = context
    this.dimensions = dimensionsOf(context)
    const { rangeBits, ranges, pages, hot } = this.dimensions
    const mail = workspace.take(Float64Array, geometry.capacity)
    this.mail = mail
    this.touched = workspace.take(Uint8Array, geometry.blocksPerPartition)
    this.bins = Array.from({ length: thread.count }, (_, index) => ({
      keys: workspace.take(Uint32Array, pages * PAGE_UPDATES),
      values: workspace.take(Float64Array, pages * PAGE_UPDATES),
      cursors: workspace.take(Int32Array, ranges),
      links: workspace.take(Int32Array, pages),
      // Between flushes nobody else writes the mail, and where all have some, none needs marking.
      hot: index === 0 && channel.isDense ? mail : workspace.take(Float64Array, hot),
      hotCount: 0,
      usedPages: 0,
    }))
    const own = this.bins[thread.index]
    this.own = own
    const steps = specialise(messageSteps, ...channel.hooks)(channel)
    const destinations = {
      mail,
      empty: channel.empty,
      touched: this.touched,
      blockBits: Math.log2(tuning.blockVertices),
    }
    const scatter = specialise(scatterLoop, ...channel.hooks)(steps, edges, own, {
      rangeBits,
      pageBits: PAGE_BITS,
    })
    this.loops = {
      scatter: inSteps(SOURCES_PER_STEP, scatter),
      ...specialise(deliveryLoops, ...channel.hooks)(steps, destinations),
      ...(canCompile(channel, heap) && compiledSums(heap, edges, own, mail, rangeBits)),
    }
    this.flushes = new Flushes(thread, (isLast) => {
      thread.forEachChunk(ranges, (range) => this.apply(range, isLast))
      this.own.usedPages = 0
    })
  }

  reset(): void {
    const { thread, channel } = this.context
    fillShared(this.mail, channel.empty, ...thread.share(this.mail.length))
    if (this.own.hot !== this.mail) fillShared(this.own.hot, channel.empty)
    this.own.cursors.fill(0)
  }

  begin(edges: number): void {
    const { thread } = this.context
    const { hot } = this.dimensions
    this.own.hotCount = Math.min(hot, hotFor(this.context, edges))
    if (thread.isLeader) this.touched.fill(0)
  }

  push(piece: Piece): void {
    const { pages, reserve } = this.dimensions
    if (this.own.usedPages + reserve > pages) this.flushes.join()
    this.loops.scatter(piece.from, piece.to)
  }

  end(): void {
    this.flushes.joinUntilLast()
  }

  hasMail(block: number): boolean {
    return this.touched[block] === 1
  }

  mailOf(block: number): Float64Array {
    return this.mail.subarray(block * this.context.tuning.blockVertices)
  }

  private apply(range: number, isLast: boolean): void {
    const { deliver, fetch, deliverHot } = this.loops
    const size = 2 ** this.dimensions.rangeBits
    let pages = 0
    for (const { cursors, links } of this.bins)
      for (let end = cursors[range]; end > 0; end = links[(end - 1) >> PAGE_BITS]) pages++
    if (pages * PAGE_UPDATES * FETCHED_PER_UPDATE > size)
      this.fetched = fetch(range * size, Math.min(this.mail.length, (range + 1) * size))
    for (const bins of this.bins) {
      for (let end = bins.cursors[range]; end > 0; ) {
        const page = (end - 1) >> PAGE_BITS
        deliver(bins, page << PAGE_BITS, end, 0)
        end = bins.links[page]
      }
      bins.cursors[range] = 0
    }
    const [from, to] = [range * size, Math.min(this.own.hotCount, (range + 1) * size)]
    if (isLast && from < to)
      for (const { hot } of this.bins) if (hot !== this.mail) deliverHot(hot, from, to)
  }
}
