// All the reading and writing of a run, with its counting and timing.

import { type DiskRequest, ValueFile } from '@graphmill/out-of-core/internal'
import type { Thread } from '@graphmill/runtime'
import { type NumberArray, ReadBatch, type ReadQueue } from '@graphmill/runtime/internal'
import { PAGE_BYTES, VerifiedPages, verifiedPageWords } from '@graphmill/shard-format/internal'
import type { Column, LayoutFile } from '../layout/shape.js'

/** Two cells and two pieces of edges. */
export const BATCHES_PER_THREAD = 4
/** Slower reads come from the disk, and faster ones from the page cache. */
const CACHED_BYTES_PER_MS = 1.5e6
/** After a slow read, so many go ahead before the next is timed. */
const READS_AHEAD = 64

export const PAGE_WORDS = PAGE_BYTES / 4
export const pageFloor = (words: number) => words - (words % PAGE_WORDS)
export const pageCeiling = (words: number) => pageFloor(words + PAGE_WORDS - 1)

type Account = 'io' | 'mirrors' | 'sorting'

export interface IoReport {
  io: {
    bytesRead: number
    bytesWritten: number
    edgeReads: number
    edgeWrites: number
    edgeBytesRead: number
    /** What arrived while its thread was computing. */
    bytesReadAhead: number
  }
  /** Means over the threads. */
  seconds: Record<Account, number>
}

/** One thread's access to the layouts, which are immutable, and to the run's own file. */
export class RunIo {
  readonly scratch: ValueFile
  readonly batches: ReadBatch[]
  /** The one that is being read. */
  layout: LayoutFile
  private readonly counts = { bytesRead: 0, bytesWritten: 0, edgeReads: 0, edgeBytesRead: 0 }
  private readonly milliseconds = { io: 0, mirrors: 0, sorting: 0 }
  private readonly verified: Map<LayoutFile, VerifiedPages>
  private isTiming = false
  private readsAhead = 0

  /** Collective. */
  constructor(
    private readonly thread: Thread,
    readonly layouts: LayoutFile[],
    scratch: DiskRequest['values'],
    queue: ReadQueue,
  ) {
    this.scratch = new ValueFile(scratch.path, scratch.descriptor)
    this.layout = layouts[0]
    this.verified = new Map(
      layouts.map((each) => {
        const bits = thread.allocate(Int32Array, verifiedPageWords(each))
        return [each, new VerifiedPages(each.file, bits)]
      }),
    )
    this.batches = Array.from(
      { length: BATCHES_PER_THREAD },
      (_, index) => new ReadBatch(thread, queue, thread.index * BATCHES_PER_THREAD + index),
    )
  }

  /** Time that is inside another's counts as the outer one's. */
  timed<T>(account: Account, work: () => T): T {
    if (this.isTiming) return work()
    const start = performance.now()
    this.isTiming = true
    const outcome = work()
    this.isTiming = false
    this.milliseconds[account] += performance.now() - start
    return outcome
  }

  readColumn(column: Column, into: NumberArray, position: number): void {
    this.timed('io', () => this.layout.read(column, into, position))
  }

  read(into: ArrayBufferView, position: number): void {
    this.timed('io', () => this.scratch.read(into, position))
    this.counts.bytesRead += into.byteLength
  }

  write(from: ArrayBufferView, position: number): void {
    this.timed('io', () => this.scratch.write(from, position))
    this.counts.bytesWritten += from.byteLength
  }

  /** `into` and `position` must make whole pages. */
  startColumn(batch: ReadBatch, column: Column, into: NumberArray, position: number): void {
    const { file, starts } = this.layout
    const start = starts[column] + position * into.BYTES_PER_ELEMENT
    batch.start({ file, into, position: start }, this.readsAhead > 0)
    if (column === 'targets') this.counts.edgeReads++
    if (column === 'targets' || column === 'weights') this.counts.edgeBytesRead += into.byteLength
  }

  /** The whole pages that hold the edges from `from` up to `to`. These count from `base` on disk, and from `slot` in the arrays. */
  startEdges(
    batch: ReadBatch,
    { targets, weights }: { targets: Uint32Array; weights: Float64Array | undefined },
    slot: number,
    base: number,
    from: number,
    to: number,
  ): void {
    const first = pageFloor(from)
    this.startColumn(
      batch,
      'targets',
      targets.subarray(slot + first, slot + pageCeiling(to)),
      base + first,
    )
    if (!weights) return
    // A page holds half as many weights, and the column may end with the first of a pair.
    const end = pageCeiling(2 * to) / 2
    this.startColumn(batch, 'weights', weights.subarray(slot + first, slot + end), base + first)
  }

  startScratch(batch: ReadBatch, into: ArrayBufferView, position: number): void {
    batch.start({ file: this.scratch, into, position }, this.readsAhead > 0)
    this.counts.bytesRead += into.byteLength
  }

  /** Reading ahead from the page cache would only add hand-overs, so it follows the reads' pace. */
  complete(batch: ReadBatch): void {
    this.timed('io', () => {
      const start = performance.now()
      const reads = batch.complete()
      const waited = performance.now() - start
      let bytes = 0
      for (const { file, into, position } of reads) {
        if (file === this.layout.file) this.verify(into, position)
        bytes += into.byteLength
      }
      if (this.readsAhead > 0) this.readsAhead--
      else if (waited > 0.5 + bytes / CACHED_BYTES_PER_MS) this.readsAhead = READS_AHEAD
    })
  }

  /** Pages that have passed are trusted while reads keep the page cache's pace, and checked again when they come from the disk. */
  private verify(pages: ArrayBufferView, position: number): void {
    const { layout } = this
    const verified = this.verified.get(layout) as VerifiedPages
    if (this.readsAhead === 0 && verified.has(position, pages.byteLength)) {
      verified.checkUnchanged()
      layout.bytesRead += pages.byteLength
      return
    }
    layout.verify(pages, position)
    verified.add(position, pages.byteLength)
  }

  /** Collective. */
  report(): IoReport {
    const { thread, counts, milliseconds } = this
    const mean = (ms: number) => thread.sum(ms) / thread.count / 1000
    return {
      io: {
        bytesRead: thread.sum(
          this.layouts.reduce((sum, each) => sum + each.bytesRead, counts.bytesRead),
        ),
        bytesWritten: thread.sum(counts.bytesWritten),
        edgeReads: thread.sum(counts.edgeReads),
        edgeWrites: 0,
        edgeBytesRead: thread.sum(counts.edgeBytesRead),
        bytesReadAhead: thread.sum(this.batches.reduce((sum, batch) => sum + batch.bytesAhead, 0)),
      },
      seconds: {
        io: mean(milliseconds.io),
        mirrors: mean(milliseconds.mirrors),
        sorting: mean(milliseconds.sorting),
      },
    }
  }
}
