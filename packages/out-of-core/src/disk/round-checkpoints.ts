// Checkpoints of a portable program on a disk engine: each vertex's rank, its value, and whether it
// sent in the last round. Hooks are pure, so resuming can make the pending messages again, and a
// checkpoint does not depend on the threads, the memory or the partitions.

import type { Rules } from '@graphmill/engine/internal'
import {
  type CheckpointLocation,
  Checkpoints,
  restoreTotals,
  totalsOf,
} from '@graphmill/engine/internal/checkpoints'
import type { Thread } from '@graphmill/runtime'
import type { Arena } from '@graphmill/runtime/internal'
import type { RecordReader } from '@graphmill/shard-format/internal'
import type { ValueFile } from './disk-task.js'
import type { ValueSource } from './results.js'

const PIECE_VERTICES = 2 ** 14
/** Scratch for each vertex: the last round in which it was seen to be active. */
export const STAMP_BYTES = 4

/** Where a run keeps its vertices, in the engine's own order. */
interface VertexFile extends Pick<ValueSource, 'vertices' | 'ranks'> {
  file: ValueFile
  valuesAt: number
}

export class RoundCheckpoints {
  /** For the first pass after resuming, which only sends. */
  isResuming = false
  readonly resumption: { resumedFrom: number; warnings: string[] }
  private readonly checkpoints: Checkpoints | undefined
  private readonly stamps = new Uint32Array(PIECE_VERTICES)
  private readonly stampsAt: number

  /** Collective. Resumes if the site asks for it, using all of `workspace` meanwhile. */
  constructor(
    private readonly thread: Thread,
    site: CheckpointLocation | undefined,
    private readonly rules: Rules,
    private readonly columns: VertexFile,
    workspace: Arena,
  ) {
    const { run } = rules
    this.stampsAt = columns.file.reserve(STAMP_BYTES * columns.vertices)
    this.checkpoints = site && new Checkpoints(site)
    this.resumption = this.checkpoints?.resumeOnLeader(thread, (reader, round) => {
      run.round = round
      restoreTotals(run.totals, reader)
      this.restore(reader, workspace)
    }) ?? { resumedFrom: 0, warnings: [] }
    if (this.resumption.resumedFrom === 0) return
    Object.assign(
      run.totals,
      thread.broadcast(() => run.totals),
    )
    run.round = this.resumption.resumedFrom
    this.isResuming = true
  }

  /** Whether this pass finds no messages from a round before it. */
  get isFirstPass(): boolean {
    return this.rules.run.round === 0 || this.isResuming
  }

  /** For the vertices from `first`, once their round is done. */
  noteActive(isActive: Uint8Array, first: number): void {
    if (!this.isDue) return
    const { round } = this.rules.run
    this.inPieces(isActive.length, (from, count) => {
      const stamps = this.stamps.subarray(0, count)
      for (let i = 0; i < count; i++) stamps[i] = isActive[from + i] === 0 ? 0 : round
      this.columns.file.write(stamps, this.stampsAt + STAMP_BYTES * (first + from))
    })
  }

  /** Returns the number of active vertices. */
  loadActive(isActive: Uint8Array, first: number): number {
    let active = 0
    this.inPieces(isActive.length, (from, count) => {
      const stamps = this.readStamps(first + from, count)
      for (let i = 0; i < count; i++) {
        isActive[from + i] = stamps[i] === this.rules.run.round ? 1 : 0
        active += isActive[from + i]
      }
    })
    return active
  }

  /** Collective. After each round but the last. */
  endRound(): void {
    const { isDue, thread, columns } = this
    const { round, totals } = this.rules.run
    this.isResuming = false
    if (!isDue) return
    const [ranks, values] = [new Uint32Array(PIECE_VERTICES), new Float64Array(PIECE_VERTICES)]
    const isActive = new Uint8Array(PIECE_VERTICES)
    this.checkpoints?.saveOnLeader(thread, round, (writer) => {
      writer.array(totalsOf(totals))
      this.inPieces(columns.vertices, (first, count) => {
        const piece = [
          ranks.subarray(0, count),
          values.subarray(0, count),
          isActive.subarray(0, count),
        ] as const
        columns.ranks(piece[0], first)
        columns.file.read(piece[1], columns.valuesAt + 8 * first)
        this.loadActive(piece[2], first)
        for (const array of piece) writer.array(array)
      })
    })
  }

  private get isDue(): boolean {
    return !this.isResuming && this.checkpoints?.isDue(this.rules.run.round) === true
  }

  /** Takes a pass for each stretch of ranks that the workspace holds. */
  private restore(reader: RecordReader, workspace: Arena): void {
    const { file, vertices, valuesAt } = this.columns
    const length = Math.min(vertices, Math.floor((workspace.freeBytes - 128) / 9))
    const window = {
      values: workspace.take(Float64Array, length),
      isActive: workspace.take(Uint8Array, length),
    }
    const [ranks, values] = [new Uint32Array(PIECE_VERTICES), new Float64Array(PIECE_VERTICES)]
    const isActive = new Uint8Array(PIECE_VERTICES)
    const start = reader.position
    for (let low = 0; low < vertices; low += length) {
      const isWithin = (rank: number) => rank >= low && rank < low + length
      for (reader.position = start; !reader.isAtEnd; ) {
        const { length: count } = reader.into((bytes) => ranks.subarray(0, bytes / 4))
        reader.into(() => values.subarray(0, count))
        reader.into(() => isActive.subarray(0, count))
        for (let i = 0; i < count; i++) {
          if (!isWithin(ranks[i])) continue
          window.values[ranks[i] - low] = values[i]
          window.isActive[ranks[i] - low] = isActive[i]
        }
      }
      this.inPieces(vertices, (first, count) => {
        this.columns.ranks(ranks.subarray(0, count), first)
        file.readUpTo(values.subarray(0, count), valuesAt + 8 * first)
        const stamps = this.readStamps(first, count)
        for (let i = 0; i < count; i++) {
          if (!isWithin(ranks[i])) continue
          values[i] = window.values[ranks[i] - low]
          stamps[i] = window.isActive[ranks[i] - low] * this.rules.run.round
        }
        file.write(values.subarray(0, count), valuesAt + 8 * first)
        file.write(stamps, this.stampsAt + STAMP_BYTES * first)
      })
    }
  }

  private readStamps(first: number, count: number): Uint32Array {
    const stamps = this.stamps.subarray(0, count).fill(0)
    this.columns.file.readUpTo(stamps, this.stampsAt + STAMP_BYTES * first)
    return stamps
  }

  private inPieces(length: number, body: (from: number, count: number) => void): void {
    for (let from = 0; from < length; from += PIECE_VERTICES) {
      this.thread.throwIfStopped()
      body(from, Math.min(PIECE_VERTICES, length - from))
    }
  }
}
