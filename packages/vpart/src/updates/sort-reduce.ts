// GraFBoost's sort-reduce, the paper's baseline. Nothing is partitioned, and no vertex stays in
// memory. Each thread logs its updates, sorts a buffer of them by destination, combines equal ones
// and writes the run to disk. The runs are then merged and combined, a block of vertices at a time.

import { layoutEdges } from '@graphmill/out-of-core/internal'
import { fillShared, inSteps, specialise } from '@graphmill/runtime/internal'
import { firstWhere } from '@graphmill/shard-format/internal'
import { type RouteContext, type Sizes, takeEach, takeOwn } from '../run/context.js'
import { type EdgeBuffer, type Piece, SOURCES_PER_STEP } from '../run/source-stream.js'
import { sortPairs } from './radix-sort.js'
import { deliveryLoops, type Log, logLoops, messageSteps, type Pairs } from './update-loops.js'
import { Flushes, type Updates } from './updates.js'

const PAIR_BYTES = 12

function dimensionsOf({ geometry: { shape }, tuning, threads }: Sizes) {
  const edges = layoutEdges(shape.graph, shape.orientation)
  const logged = Math.min(tuning.sortedUpdates, edges)
  // For each thread; the last of them stays in memory.
  const slots = 1 + Math.ceil(tuning.mergedRuns / threads)
  return { edges, logged, capacity: logged + tuning.pieceEdges, slots }
}

export class SortReduce implements Updates {
  static bytesFor(sizes: Sizes): number {
    const { capacity, slots } = dimensionsOf(sizes)
    const { blocks } = sizes.geometry
    const threadBytes =
      2 * PAIR_BYTES * capacity +
      4 * slots * (blocks + 17) +
      (8 + PAIR_BYTES) * sizes.tuning.blockVertices
    return blocks + sizes.threads * threadBytes
  }

  static scratchBytesFor(sizes: Sizes): number {
    const { edges, capacity, slots } = dimensionsOf(sizes)
    return (
      PAIR_BYTES * Math.min(edges, sizes.threads * slots * capacity) + 8 * sizes.geometry.vertices
    )
  }

  /** By thread, as are the next two. Each writes its own; a flush publishes them. */
  private readonly logs: Pairs[]
  /** For each of a thread's runs, where each block starts in it. */
  private readonly indexes: Uint32Array[][]
  private readonly runCounts: Uint32Array
  /** The blocks for which earlier runs have been merged on disk, to make room for more. */
  private readonly isMerged: Uint8Array
  private readonly spare: Pairs
  private readonly incoming: Pairs
  private readonly mail: Float64Array
  private readonly runsAt: number
  private readonly mergedAt: number
  private readonly loops: ReturnType<typeof logLoops> &
    Pick<ReturnType<typeof deliveryLoops>, 'deliver'>
  private readonly flushes: Flushes
  private readonly logged: number
  private readonly log: Log

  constructor(
    private readonly context: RouteContext,
    edges: EdgeBuffer,
  ) {
    const { thread, workspace, channel, geometry, io } = context
    const { blockVertices } = context.tuning
    const { logged, capacity, slots } = dimensionsOf(context)
    const pairsEach = (length: number) => {
      const values = takeEach(context, Float64Array, length)
      return takeEach(context, Uint32Array, length).map((keys, t) => ({ keys, values: values[t] }))
    }
    this.logged = logged
    this.logs = pairsEach(capacity)
    this.spare = pairsEach(capacity)[thread.index]
    this.incoming = pairsEach(blockVertices)[thread.index]
    this.indexes = this.logs.map(() =>
      Array.from({ length: slots }, () => workspace.take(Uint32Array, geometry.blocks + 1)),
    )
    this.runCounts = workspace.take(Uint32Array, thread.count)
    this.isMerged = workspace.take(Uint8Array, geometry.blocks)
    this.mail = takeOwn(context, Float64Array, blockVertices)
    this.mergedAt = io.scratch.reserve(8 * geometry.blocks * blockVertices)
    this.runsAt = io.scratch.reserve(thread.count * slots * capacity * PAIR_BYTES)
    const steps = specialise(messageSteps, ...channel.hooks)(channel)
    // The mail is one block's, so there is nothing to mark.
    const destinations = {
      mail: this.mail,
      empty: channel.empty,
      touched: Uint8Array.of(1),
      blockBits: 31,
    }
    this.log = { ...this.logs[thread.index], used: 0 }
    const { append, reduce } = specialise(logLoops, ...channel.hooks)(steps, edges, this.log)
    const { deliver } = specialise(deliveryLoops, ...channel.hooks)(steps, destinations)
    this.loops = { append: inSteps(SOURCES_PER_STEP, append), reduce, deliver }
    this.flushes = new Flushes(thread, (isLast) => (isLast ? thread.barrier() : this.mergeToDisk()))
  }

  reset(): void {
    fillShared(this.mail, this.context.channel.empty)
  }

  begin(): void {
    const { thread } = this.context
    this.runCounts[thread.index] = 0
    if (thread.isLeader) this.isMerged.fill(0)
  }

  push(piece: Piece): void {
    const { index } = this.context.thread
    if (this.log.used >= this.logged) {
      this.spill()
      if (this.runCounts[index] === this.indexes[index].length - 1) this.flushes.join()
    }
    this.loops.append(piece.from, piece.to)
  }

  end(): void {
    this.sortLog(this.indexes[0].length - 1)
    this.flushes.joinUntilLast()
  }

  hasMail(block: number): boolean {
    const has = (index: Uint32Array) => index[block] < index[block + 1]
    return (
      this.isMerged[block] === 1 ||
      this.indexes.some((runs, t) =>
        runs.some(
          (index, run) => (run < this.runCounts[t] || run === runs.length - 1) && has(index),
        ),
      )
    )
  }

  mailOf(block: number): Float64Array {
    this.mergeRuns(block)
    for (const [t, log] of this.logs.entries()) {
      const index = this.indexes[t][this.indexes[t].length - 1]
      this.deliver(log, index[block], index[block + 1], block)
    }
    return this.mail
  }

  /** Sorts and reduces this thread's log, and indexes it as a run. Returns its length. */
  private sortLog(run: number): number {
    const { thread, geometry, tuning, io } = this.context
    const { log } = this
    const index = this.indexes[thread.index][run]
    const count = io.timed('sorting', () => {
      const sorted = sortPairs(this.logs[thread.index], this.spare, log.used, geometry.vertices)
      return this.loops.reduce(sorted, log.used)
    })
    this.log.used = 0
    for (let block = 0, low = 0; block <= geometry.blocks; block++) {
      low = firstWhere(count, (at) => log.keys[at] >= block * tuning.blockVertices, low)
      index[block] = low
    }
    return count
  }

  private spill(): void {
    const { thread, io } = this.context
    const { keys, values } = this.logs[thread.index]
    const run = this.runCounts[thread.index]++
    const count = this.sortLog(run)
    const position = this.runAt(thread.index, run)
    io.write(values.subarray(0, count), position)
    io.write(keys.subarray(0, count), position + 8 * count)
  }

  private runAt(thread: number, run: number): number {
    return (
      this.runsAt + (thread * this.indexes[0].length + run) * this.spare.keys.length * PAIR_BYTES
    )
  }

  /** Combines a block's part of everything on disk into the mail. Returns whether a run had any. */
  private mergeRuns(block: number): boolean {
    const { io, geometry } = this.context
    const { incoming, mail } = this
    if (this.isMerged[block] === 1) io.read(mail, this.mergedAt + block * mail.byteLength)
    let hasAny = false
    for (const [t, runs] of this.indexes.entries()) {
      for (let run = 0; run < this.runCounts[t]; run++) {
        const start = runs[run][block]
        const count = runs[run][block + 1] - start
        if (count === 0) continue
        const position = this.runAt(t, run)
        io.read(incoming.values.subarray(0, count), position + 8 * start)
        io.read(
          incoming.keys.subarray(0, count),
          position + 8 * runs[run][geometry.blocks] + 4 * start,
        )
        this.deliver(incoming, 0, count, block)
        hasAny = true
      }
    }
    return hasAny
  }

  private deliver(pairs: Pairs, from: number, to: number, block: number): void {
    this.context.io.timed('sorting', () =>
      this.loops.deliver(pairs, from, to, block * this.mail.length),
    )
  }

  /** Collective. */
  private mergeToDisk(): void {
    const { thread, geometry, io, channel } = this.context
    const { mail } = this
    thread.forEachChunk(geometry.blocks, (block) => {
      if (this.mergeRuns(block)) {
        io.write(mail, this.mergedAt + block * mail.byteLength)
        this.isMerged[block] = 1
      }
      fillShared(mail, channel.empty)
    })
    this.runCounts[thread.index] = 0
  }
}
