// Makes one change at a time, on the leader. An edge that is in its shard is changed there; a new one
// waits in the buffer.

import type { SweepContext } from '@graphmill/out-of-core/internal/intervals'
import { Arena, type File } from '@graphmill/runtime/internal'
import type { EdgeBuffer } from './edge-buffer.js'
import {
  CHANGED,
  FIRST_FIELD,
  REMOVED,
  type RowFile,
  type Rows,
  STATES,
  takeRows,
  WEIGHTS,
} from './rows.js'
import type { ShardTable } from './shard-table.js'

const LOGGED_PER_PIECE = 2 ** 12

/** Plain data. Counts are of edges. */
export interface Tally {
  vertices: number
  edges: number
  added: number
  removed: number
  reweighted: number
  missing: number
  hasWeights: boolean
  /** Pieces of the run's file, each with the two ends of so many removed edges. */
  removals: [position: number, count: number][]
}

export class Editor {
  tally: Tally
  private readonly row: Rows
  private readonly log = new Uint32Array(2 * LOGGED_PER_PIECE)
  private logged = 0

  constructor(
    private readonly context: SweepContext,
    private readonly file: RowFile,
    private readonly table: ShardTable,
    private readonly buffer: EdgeBuffer,
  ) {
    const { vertices, edges, weights } = context.io.layout.handle.graph
    const counts = { added: 0, removed: 0, reweighted: 0, missing: 0 }
    this.tally = { vertices, edges, ...counts, hasWeights: weights !== undefined, removals: [] }
    this.row = takeRows(file.types, 1, new Arena(new ArrayBuffer(64 * file.types.length)))
  }

  /** Returns whether the graph has changed. Vertices up to the two ends come into being. */
  change(source: number, target: number, weight: number | undefined): boolean {
    const { tally, table } = this
    const isRemoval = Number.isNaN(weight)
    if (!isRemoval) {
      tally.vertices = Math.max(tally.vertices, source + 1, target + 1)
      table.shards[table.shards.length - 1].end = tally.vertices
      tally.hasWeights ||= weight !== undefined
    }
    const outcome = this.changeArc(source, target, weight)
    if (!outcome) return false
    tally[outcome]++
    if (outcome === 'missing') return false
    if (!this.context.graph.directed && source !== target) this.changeArc(target, source, weight)
    tally.edges += Number(outcome === 'added') - Number(outcome === 'removed')
    if (isRemoval) {
      this.log.set([source, target], 2 * this.logged++)
      if (this.logged === LOGGED_PER_PIECE) this.flushLog()
    }
    return true
  }

  flushLog(): void {
    if (this.logged === 0) return
    const { io } = this.context
    const position = io.append(8 * this.logged)
    io.writeValues(this.log.subarray(0, 2 * this.logged), position)
    this.tally.removals.push([position, this.logged])
    this.logged = 0
  }

  /**
   * After a merge. Writes each edge that was ever removed, and then each that is new or has a new
   * weight, as its source, target and weight. Returns how many there are of each.
   */
  writeChanges(into: File, start: number): [removed: number, changed: number] {
    const { io, graph } = this.context
    let position = start
    const write = (numbers: number[]) => {
      into.write(Float64Array.from(numbers), position)
      position += 8 * numbers.length
    }
    this.flushLog()
    for (const [at, count] of this.tally.removals) {
      io.readValues(this.log.subarray(0, 2 * count), at)
      write(
        Array.from({ length: count }, (_, i) => [this.log[2 * i], this.log[2 * i + 1], 0]).flat(),
      )
    }
    for (const shard of this.table.shards) {
      this.table.scan(shard, FIRST_FIELD, ([sources, targets, weights, states], count) => {
        const numbers: number[] = []
        for (let i = 0; i < count; i++)
          if (states[i] === CHANGED && (graph.directed || sources[i] <= targets[i]))
            numbers.push(sources[i], targets[i], weights[i])
        write(numbers)
      })
    }
    return [this.tally.removed, (position - start) / 24 - this.tally.removed]
  }

  private changeArc(source: number, target: number, weight: number | undefined) {
    const { table, buffer, file, row } = this
    if (buffer.isFull) table.merge()
    const shard = table.shardOf(target)
    let buffered = buffer.find(source, target)
    const stored = buffered < 0 ? table.find(shard, source, target) : -1
    const get = (column: number) => {
      if (stored < 0) return buffer.rows[column][buffered]
      file.read(shard, column, stored, row[column])
      return row[column][0]
    }
    const set = (column: number, value: number) => {
      if (stored < 0) buffer.rows[column][buffered] = value
      else file.write(shard, column, stored, row[column].fill(value))
    }

    const isThere = Math.max(buffered, stored) >= 0 && get(STATES) !== REMOVED
    if (Number.isNaN(weight)) {
      if (!isThere) return 'missing'
      set(STATES, REMOVED)
      shard.hasRemoved = true
      return 'removed'
    }
    if (isThere && (weight === undefined || weight === get(WEIGHTS))) return undefined
    if (Math.max(buffered, stored) < 0) {
      buffered = buffer.add(source, target)
      shard.buffered.push(buffered)
    }
    set(STATES, CHANGED)
    set(WEIGHTS, weight ?? 1)
    if (isThere) return 'reweighted'
    for (let column = FIRST_FIELD; column < row.length; column++) set(column, 0)
    return 'added'
  }
}
