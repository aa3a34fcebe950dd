import { setImmediate } from 'node:timers/promises'
import { Barrier } from './barrier.js'
import { availableCores } from './container.js'
import { throwIfAborted, UsageError } from './errors.js'
import { plainHeapBytesMade } from './heap.js'
import { interruptibly } from './interrupt.js'
import { heartbeat } from './leftovers.js'
import { collectGarbage, MIB } from './memory.js'
import { Mutex } from './mutex.js'
import { requireOwnFiles } from './own-files.js'
import type { RunControl } from './progress.js'
import { loadTask, type Task } from './task.js'
import { reductionSlots, Thread } from './thread.js'
import { WorkerPool } from './worker-pool.js'

export const MAX_THREADS = 1024
/** The heaps of small jobs are not worth a collection each, but must not pile up beyond this. */
const MOST_UNCOLLECTED_BYTES = 24 * MIB

/** Each size costs an estimate, so they go down by quarters. */
const downFrom = (threads: number): number[] =>
  threads > 1 ? [threads, ...downFrom(Math.floor(0.75 * threads))] : [1]

/** How many threads, and where they run. */
export interface TeamOptions {
  /** Default: the cores available. With 1, tasks run on the calling thread. */
  threads?: number
  /** Lets Ctrl-C cancel a task that runs on the calling thread. For commands, not libraries. */
  breakOnSigint?: boolean
  /** Even one thread is a worker, so that the caller's event loop goes on during a task. */
  isDetached?: boolean
  /** Makes `threads` only the most. Work whose memory has no room for so many then takes fewer. */
  mayShrink?: boolean
}

/** Threads that stay warm and run one function together over shared memory. */
export class Team {
  /** The numbers of threads that it may have, highest first. */
  readonly sizes: readonly number[]
  readonly isDetached: boolean
  private readonly breakOnSigint: boolean
  private size: number
  private pool: WorkerPool | undefined
  private readonly mutex = new Mutex()
  private closed = false
  private isEnding = false
  private collectedUpTo = plainHeapBytesMade()

  constructor({
    threads = availableCores(),
    breakOnSigint = false,
    isDetached = false,
    mayShrink = false,
  }: TeamOptions = {}) {
    if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
      throw new UsageError(
        `Threads must be a whole number from 1 to ${MAX_THREADS}, not ${threads}.`,
      )
    }
    requireOwnFiles()
    this.size = threads
    this.sizes = mayShrink ? downFrom(threads) : [threads]
    this.breakOnSigint = breakOnSigint
    this.isDetached = isDetached
  }

  get threads(): number {
    return this.size
  }

  /** Whether a task takes the calling thread, and so holds up its event loop. */
  get runsHere(): boolean {
    return this.size === 1 && !this.isDetached
  }

  /** Takes another of its `sizes`. Nothing that was planned for the old one may run afterwards. */
  resize(threads: number): Promise<void> {
    if (threads === this.size) return Promise.resolve()
    return this.mutex.run(async () => {
      await this.pool?.destroy()
      this.size = threads
    })
  }

  /** Another team with the same policies, for its caller to close. */
  resized(threads: number): Team {
    return new Team({ threads, breakOnSigint: this.breakOnSigint, isDetached: this.isDetached })
  }

  /**
   * Runs a task on every thread and resolves to the leader's result. Input and result are plain
   * data; arrays on shared buffers stay shared. Overlapping calls take turns. When this settles,
   * no thread is still running the task.
   */
  run<Input, Output>(
    task: Task<Input, Output>,
    input: Input,
    control: RunControl = {},
  ): Promise<Output> {
    return this.mutex.run(async () => {
      if (this.closed) throw new UsageError('This team is closed.')
      throwIfAborted(control.signal)
      if (plainHeapBytesMade() - this.collectedUpTo > MOST_UNCOLLECTED_BYTES) await this.collect()
      if (this.runsHere) return this.runHere(task, input, control)
      return this.workers().run(task, input, control)
    })
  }

  /** Starts the threads now, and has them load a task's module, while the caller does other work. */
  warmUp(task?: Pick<Task<never, unknown>, 'module'>): void {
    if (this.runsHere || this.closed) return
    const pool = this.workers()
    if (task) pool.preload(task.module)
  }

  /** Runs synchronous work on the calling thread, under this team's Ctrl-C policy. */
  async runSerially<T>(work: () => T, signal?: AbortSignal): Promise<T> {
    if (!this.breakOnSigint) return work()
    // A Ctrl-C that came before the work starts is with the event loop, which polls between two turns.
    await setImmediate()
    await setImmediate()
    throwIfAborted(signal)
    return interruptibly(work)
  }

  /**
   * Returns unreachable shared buffers to the system. They put no pressure on the collector, and
   * each lives until every thread that saw it has collected.
   */
  reclaimMemory(): Promise<void> {
    return this.mutex.run(() => this.collect())
  }

  /** For a process that is about to end, which frees its memory sooner than a collection would. */
  skipCollections(): void {
    this.isEnding = true
  }

  /** Ends the threads, after any run in progress. An idle team never keeps a process alive. */
  close(): Promise<void> {
    return this.mutex.run(async () => {
      this.closed = true
      await this.pool?.destroy()
    })
  }

  private async collect(): Promise<void> {
    if (this.isEnding) return
    this.collectedUpTo = plainHeapBytesMade()
    if (this.pool?.usable) await this.pool.collectGarbage()
    collectGarbage()
  }

  private workers(): WorkerPool {
    if (!this.pool?.usable) this.pool = new WorkerPool(this.threads)
    return this.pool
  }

  private async runHere<Input, Output>(
    task: Task<Input, Output>,
    input: Input,
    { signal, onProgress }: RunControl,
  ): Promise<Output> {
    const body = await loadTask(task, input)
    const thread = new Thread(0, {
      barrier: new Barrier(1),
      slots: reductionSlots(1),
      ports: [],
      report(progress) {
        heartbeat()
        onProgress?.(progress)
      },
      poll: () => throwIfAborted(signal),
    })
    const output = await this.runSerially(() => body(thread, input), signal)
    // Timers and signals that fell due meanwhile get their turn before the next task blocks them.
    await setImmediate()
    throwIfAborted(signal)
    return output
  }
}
