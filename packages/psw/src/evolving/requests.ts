// The changes that a program asks for, from any thread. They wait on disk, so there may be any
// number, and reach the leader in an order that does not depend on the threads.

import { runTasks, type SweepContext, type Task } from '@graphmill/out-of-core/internal/intervals'
import { CHANGE_NUMBERS, type ChangeVisitor, readChange, writeChange } from './change-queue.js'

const PIECE_CHANGES = 2 ** 11
const TASKS_PER_STAGE = 2 ** 24

type Piece = [order: number, position: number, count: number]

export class Requests {
  private readonly changes = new Float64Array(CHANGE_NUMBERS * PIECE_CHANGES)
  private count = 0
  private pieces: Piece[] = []
  private readonly freePositions: number[] = []
  /** Each stage has one for each of its tasks, and before those one for the leader's hooks. */
  private order = 0

  constructor(private readonly context: SweepContext) {}

  readonly add: ChangeVisitor = (...change) => {
    writeChange(this.changes, this.count++, ...change)
    if (this.count === PIECE_CHANGES) this.flush()
  }

  /** Collective. */
  readonly runStage = (tasks: Task[]): void => {
    const { order } = this
    this.flush()
    const inOrder = (task: Task, index: number) => () => {
      this.order = order + 1 + index
      task()
      this.flush()
    }
    runTasks(this.context.thread, tasks.map(inOrder))
    this.order = order + TASKS_PER_STAGE
  }

  /** Collective. Only the leader visits, and the next barrier must follow before any further request. */
  take(visit: ChangeVisitor): void {
    const { thread, io } = this.context
    this.flush()
    this.order = 0
    if (thread.sum(this.pieces.length) === 0) return
    const all = thread.gather(this.pieces).flat()
    this.freePositions.push(...this.pieces.map(([, position]) => position))
    this.pieces = []
    for (const [, position, count] of thread.isLeader ? all.sort((a, b) => a[0] - b[0]) : []) {
      thread.throwIfStopped()
      io.readValues(this.changes.subarray(0, CHANGE_NUMBERS * count), position)
      for (let index = 0; index < count; index++) readChange(this.changes, index, visit)
    }
  }

  private flush(): void {
    if (this.count === 0) return
    const { io } = this.context
    const position = this.freePositions.pop() ?? io.append(this.changes.byteLength)
    io.writeValues(this.changes.subarray(0, CHANGE_NUMBERS * this.count), position)
    this.pieces.push([this.order, position, this.count])
    this.count = 0
  }
}
