// GraphChi's evolving graphs. Changes are taken between intervals. New edges wait in their shard's
// buffer, appear whenever the interval of either end is next loaded, and are merged between
// iterations. An interval that has outgrown its memory is split before it is loaded.

import { fieldsOf } from '@graphmill/engine/internal'
import type { SweepContext, Topology, Updater } from '@graphmill/out-of-core/internal/intervals'
import { ResourceError } from '@graphmill/runtime'
import { type File, formatCount, MIB, option, say } from '@graphmill/runtime/internal'
import { awaitChange, type ChangeQueue, type ChangeVisitor, takeChange } from './change-queue.js'
import { EdgeBuffer } from './edge-buffer.js'
import { Editor, type Tally } from './editor.js'
import { planInterval, runInterval } from './interval.js'
import { Requests } from './requests.js'
import { type ColumnType, columnTypes, RowFile } from './rows.js'
import { type Shard, ShardTable } from './shard-table.js'

const [LEAST_BUFFERED, MOST_BUFFERED] = [2 ** 12, 2 ** 20]
/** Alignment and the sums of chunks. */
const SLACK_BYTES = MIB

/** Plain data. */
export interface Evolution {
  spareVertices: number
  bytesPerLoad: number
  /** An interval with more load is split, even if memory would hold it. */
  splitLoad: number
  queue?: ChangeQueue
}

/** Plain data. */
export interface Changes extends Omit<Tally, 'removals'> {
  partitions: number
  splits: number
  /** In the result's file; see `Editor.writeChanges`. */
  position: number
  counts: [removed: number, changed: number]
}

interface State {
  shards: Shard[]
  splits: number
  tally: Tally
}

export class EvolvingGraph implements Topology {
  vertices: number
  edges: number
  readonly request: ChangeVisitor
  private readonly context: SweepContext
  private readonly file: RowFile
  private readonly requests: Requests
  /** These three are the leader's. */
  private readonly buffer: EdgeBuffer
  private readonly table: ShardTable
  private readonly editor: Editor
  /** Whether the stream has changed the graph since this iteration began. */
  private hasChanged = false

  constructor(
    private readonly updater: Updater,
    private readonly evolution: Evolution,
    spareBytes: number,
  ) {
    const { context, program } = updater
    this.context = context
    const types = columnTypes(fieldsOf(program).edgeFields.map(([, Type]) => Type as ColumnType))
    this.file = new RowFile(context.io, types)
    // The rows, their table, and their numbers in the shards' lists.
    const fitting = 2 ** Math.floor(Math.log2(spareBytes / 4 / (this.file.rowBytes + 24)))
    const capacity = Math.min(MOST_BUFFERED, Math.max(LEAST_BUFFERED, fitting))
    this.buffer = new EdgeBuffer(types, capacity, context.workspace)
    this.table = new ShardTable(context, this.file, this.buffer)
    this.editor = new Editor(context, this.file, this.table, this.buffer)
    this.requests = new Requests(context)
    this.request = this.requests.add
    ;({ vertices: this.vertices, edges: this.edges } = this.editor.tally)
    if (context.thread.isLeader) this.buffer.clear()
  }

  sweep(): void {
    const { context, updater, file, buffer } = this
    const { runStage } = this.requests
    this.hasChanged = false
    for (let index = 0; ; index++) {
      let bufferedRows: number[] = []
      const plan = this.afterChanges(() => {
        const next = this.nextDue(index)
        bufferedRows = next?.rows ?? []
        return next?.plan
      })
      if (!plan) return
      runInterval(context, plan, { file, updater, buffer, bufferedRows, runStage })
      index = plan.index
    }
  }

  merge(): void {
    this.afterChanges(() => this.table.merge())
  }

  awaitStream(): boolean {
    const { thread } = this.context
    const { queue } = this.evolution
    if (!queue) return false
    return this.afterChanges(() => {
      while (!this.hasChanged && awaitChange(queue, thread)) this.takeStream()
      const { hasChanged } = this
      this.hasChanged = false
      return hasChanged
    })
  }

  get state(): State {
    const { table, editor } = this
    editor.flushLog()
    return { shards: table.shards, splits: table.splits, tally: editor.tally }
  }

  restore(state: unknown): void {
    const { table, editor } = this
    ;({ shards: table.shards, splits: table.splits, tally: editor.tally } = state as State)
    ;({ vertices: this.vertices, edges: this.edges } = editor.tally)
  }

  finish(result: File, position: number): Changes | undefined {
    if (!this.context.thread.isLeader) return undefined
    const { table, editor } = this
    table.merge()
    const counts = editor.writeChanges(result, position)
    const { removals: _, ...tally } = editor.tally
    return { ...tally, partitions: table.shards.length, splits: table.splits, position, counts }
  }

  /** Collective. The leader makes the changes that wait, and then takes a step whose outcome all get. */
  private afterChanges<T>(step: () => T): T {
    const { thread } = this.context
    if (thread.isLeader && this.table.shards.length === 0) this.table.copyLayout()
    this.requests.take((...change) => this.change(...change))
    const { outcome, ...counts } = thread.broadcast(() => {
      this.takeStream()
      const outcome = step()
      return { outcome, vertices: this.editor.tally.vertices, edges: this.editor.tally.edges }
    })
    Object.assign(this, counts)
    return outcome
  }

  /** A stream that is faster than the program waits for the next merge. */
  private takeStream(): void {
    const { queue } = this.evolution
    const { buffer } = this
    const visit: ChangeVisitor = (...change) => {
      this.hasChanged = this.change(...change) || this.hasChanged
    }
    for (
      let taken = 0;
      queue && taken < buffer.capacity && buffer.count + 2 < buffer.capacity;
      taken++
    ) {
      if (!takeChange(queue, visit)) return
      if (taken % 1024 === 0) this.context.thread.throwIfStopped()
    }
  }

  private change(...[source, target, weight]: Parameters<ChangeVisitor>): boolean {
    if (!this.editor.change(source, target, weight)) return false
    this.updater.schedule.add(source)
    this.updater.schedule.add(target)
    return true
  }

  private nextDue(from: number) {
    const { table, buffer, evolution } = this
    const room = (this.context.workspace.freeBytes - SLACK_BYTES) / evolution.bytesPerLoad
    for (let index = from; index < table.shards.length; ) {
      const { first, end } = table.shards[index]
      if (!this.updater.schedule.hasAny(first, end)) {
        index++
        continue
      }
      const next = planInterval(table, buffer, index)
      const { load } = next.plan
      if (load <= room && (load <= evolution.splitLoad || end - first === 1)) return next
      if (buffer.count > 0 || table.shards.some((shard) => shard.hasRemoved)) table.merge()
      else if (end - first > 1) table.split(index)
      else
        throw new ResourceError(
          say`A vertex has grown to ${formatCount(load)} edges, and the memory holds ${formatCount(Math.floor(room))}. Raise ${option('memory')}.`,
        )
    }
    return undefined
  }
}
