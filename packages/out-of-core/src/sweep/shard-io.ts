// All the reading and writing of a run, and the counting of it.

import type { Thread } from '@graphmill/runtime'
import { fillShared, MIB } from '@graphmill/runtime/internal'
import {
  type RecordReader,
  type RecordWriter,
  verifiedPageWords,
} from '@graphmill/shard-format/internal'
import { type OpenFile, ValueFile } from '../disk/disk-task.js'
import { LayoutFile, placeColumns, type ShardLayout } from '../shards/layout-file.js'
import type { Block, EdgeRange } from '../shards/shards.js'

export interface IoCounts {
  bytesRead: number
  bytesWritten: number
  /** Contiguous ranges of a shard: what one interval reads or writes without a gap is one. */
  edgeReads: number
  edgeWrites: number
}

/** The numbers of an access. Its turn is twice its step, plus one if it wrote. */
const [TURN, KEY, START, END, ACCESS_NUMBERS] = [0, 1, 2, 3, 4]

/** The threads merge their lists of accesses about this often, in edge ranges. */
const RANGES_PER_COUNT = 4096

/** One thread's access to the layouts, which are immutable, and to the run's own file of values. */
export class ShardIo {
  readonly layouts: LayoutFile[]
  /** The one that is being swept. */
  layout: LayoutFile
  readonly values: ValueFile
  private readonly counts: IoCounts = { bytesRead: 0, bytesWritten: 0, edgeReads: 0, edgeWrites: 0 }
  private readonly appended: BigInt64Array
  private readonly runSources: Uint32Array
  private readonly runStarts: Uint32Array
  private accesses: number[] = []
  private step = 0
  private uncountedRanges = 0

  /** Collective. */
  constructor(
    private readonly thread: Thread,
    layouts: ShardLayout[],
    values: OpenFile,
  ) {
    this.layouts = layouts.map(
      (layout) =>
        new LayoutFile(
          layout,
          thread.allocate(Int32Array, verifiedPageWords(placeColumns(layout))),
        ),
    )
    this.layout = this.layouts[0]
    this.runSources = new Uint32Array(layouts[0].blockEdges)
    this.runStarts = new Uint32Array(layouts[0].blockEdges + 1)
    this.values = new ValueFile(values.path, values.descriptor)
    this.appended = new BigInt64Array(thread.allocate(Float64Array, 1).buffer)
  }

  /** A position for so many bytes, after all reserved columns, for this thread alone. */
  append(bytes: number): number {
    return this.values.reservedBytes + Number(Atomics.add(this.appended, 0, BigInt(bytes)))
  }

  /** Reads a range of edges into an array, from `at` on. `base` is added to whole numbers. */
  readEdges(
    column: string,
    range: EdgeRange,
    into: Uint32Array | Float64Array,
    at: number,
    base = 0,
  ): void {
    const part = into.subarray(at, at + range.count)
    if (part instanceof Uint32Array) this.layout.readNumbers(column, part, range.start, base)
    else this.layout.read(column, part, range.start)
    this.record(0, range)
  }

  /** The source of each of a block's runs, counted from the first of their interval. It lasts until the next call. */
  readRunSources(block: Block): Uint32Array {
    const column = block.copy === 0 ? 'runSources' : 'outShardRunSources'
    this.layout.readNumbers(column, this.runSources.subarray(0, block.runs), block.firstRun)
    this.record(0, block)
    return this.runSources
  }

  /** Where in a block each run starts, and the last ends. It lasts until the next call. */
  readRunStarts(block: Block): Uint32Array {
    this.layout.readNumbers('runStarts', this.runStarts.subarray(0, block.runs), block.firstRun)
    this.runStarts[block.runs] = block.count
    this.record(0, block)
    return this.runStarts
  }

  /** Each edge's source, from `at` on, given the first vertex of their interval. */
  readSources(block: Block, into: Uint32Array, at: number, first: number): void {
    const [sources, starts] = [this.readRunSources(block), this.readRunStarts(block)]
    for (let run = 0, edge = at; run < block.runs; run++) {
      const source = first + sources[run]
      for (const end = at + starts[run + 1]; edge < end; edge++) into[edge] = source
    }
  }

  /** What was never written reads as zeros. `range` names the edges that the values belong to. */
  readValues(into: ArrayBufferView, position: number, range?: EdgeRange): void {
    const length = this.values.readUpTo(into, position)
    if (length < into.byteLength)
      fillShared(new Uint8Array(into.buffer, into.byteOffset + length, into.byteLength - length), 0)
    this.counts.bytesRead += length
    if (range) this.record(0, range)
  }

  writeValues(from: ArrayBufferView, position: number, range?: EdgeRange): void {
    this.values.write(from, position)
    this.counts.bytesWritten += from.byteLength
    if (range) this.record(1, range)
  }

  /** For the leader. The whole file of values. */
  saveValues(writer: RecordWriter): void {
    const size = this.values.size()
    writer.json([size, Number(this.appended[0])])
    const buffer = new Uint8Array(Math.min(size, MIB))
    for (let at = 0; at < size; at += MIB) {
      this.thread.throwIfStopped()
      const piece = buffer.subarray(0, size - at)
      this.values.read(piece, at)
      // Much of it may never have been written.
      const isEmpty =
        piece[0] === 0 && Buffer.compare(piece.subarray(1), piece.subarray(0, -1)) === 0
      writer.array(piece.subarray(0, isEmpty ? 0 : MIB))
    }
  }

  restoreValues(reader: RecordReader): void {
    const [size, appended] = reader.json<number[]>()
    this.appended[0] = BigInt(appended)
    const buffer = new Uint8Array(Math.min(size, MIB))
    for (let at = 0; at < size; at += MIB)
      this.values.write(
        reader.into((bytes) => buffer.subarray(0, bytes)),
        at,
      )
  }

  /** Collective. Ends the step of an interval that has so many blocks. */
  endStep(blocks: number): void {
    if (this.thread.isLeader) this.layout.verified.checkUnchanged()
    this.step++
    this.uncountedRanges += blocks + 1
    if (this.uncountedRanges > RANGES_PER_COUNT) this.countRanges()
  }

  /** Collective. The leader gets the counts of all threads. */
  totals(): IoCounts {
    this.countRanges()
    const { thread, counts } = this
    for (const layout of this.layouts) layout.verified.checkUnchanged()
    const bytesRead = thread.sum(
      this.layouts.reduce((sum, each) => sum + each.bytesRead, counts.bytesRead),
    )
    return { ...counts, bytesRead, bytesWritten: thread.sum(counts.bytesWritten) }
  }

  private record(isWrite: number, { key, start, count }: EdgeRange): void {
    const { accesses } = this
    const turn = 2 * this.step + isWrite
    const last = accesses.length - ACCESS_NUMBERS
    const continues =
      last >= 0 &&
      accesses[last + TURN] === turn &&
      accesses[last + KEY] === key &&
      start >= accesses[last + START] &&
      start <= accesses[last + END]
    if (continues) accesses[last + END] = Math.max(accesses[last + END], start + count)
    else accesses.push(turn, key, start, start + count)
  }

  /** Joins the ranges that the threads shared between them. */
  private countRanges(): void {
    const gathered = this.thread.gather(new Float64Array(this.accesses))
    this.accesses = []
    this.uncountedRanges = 0
    if (!this.thread.isLeader) return
    const all = new Float64Array(gathered.reduce((sum, { length }) => sum + length, 0))
    for (let thread = 0, at = 0; thread < gathered.length; at += gathered[thread++].length)
      all.set(gathered[thread], at)
    const order = Array.from({ length: all.length / ACCESS_NUMBERS }, (_, i) => ACCESS_NUMBERS * i)
    const compare = (a: number, b: number) =>
      all[a + TURN] - all[b + TURN] || all[a + KEY] - all[b + KEY]
    order.sort((a, b) => compare(a, b) || all[a + START] - all[b + START])
    for (let i = 0, end = 0; i < order.length; i++) {
      const at = order[i]
      const joins = i > 0 && compare(order[i - 1], at) === 0 && all[at + START] <= end
      end = joins ? Math.max(end, all[at + END]) : all[at + END]
      if (!joins) this.counts[all[at + TURN] % 2 === 1 ? 'edgeWrites' : 'edgeReads']++
    }
  }
}
