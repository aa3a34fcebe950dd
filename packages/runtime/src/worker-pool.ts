import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads'
import { Barrier } from './barrier.js'
import { ProgramError, ResourceError, throwIfAborted, unpackError } from './errors.js'
import { PooledWorker } from './pooled-worker.js'
import { threadsWithinFileLimit } from './process-limits.js'
import type { Progress, RunControl } from './progress.js'
import { packViews, unpackViews } from './shared-arrays.js'
import { requireRoomForThreads } from './start-thread.js'
import type { Assignment, Task } from './task.js'
import { reductionSlots } from './thread.js'

/** How long a thread may ignore the stop flag, as in an endless loop, before it is killed. */
const STOP_GRACE_MS = 250

/** The threads of a team. Once one of them has died, the whole pool is replaced. */
export class WorkerPool {
  private readonly workers: PooledWorker[]
  private destroyed: Promise<unknown> | undefined
  private onCrash: ((error: unknown) => void) | undefined
  /** Modules that load side by side hold their files open together, which a low `ulimit -n` may not allow. */
  private readonly loadsInTurn: boolean

  constructor(private readonly threads: number) {
    requireRoomForThreads(threads)
    this.loadsInTurn = threadsWithinFileLimit() < 3 * threads
    const onDeath = (error: unknown) => {
      this.onCrash?.(error)
      void this.destroy()
    }
    this.workers = Array.from({ length: threads }, () => new PooledWorker(onDeath))
  }

  preload(module: string): void {
    if (!this.loadsInTurn) for (const worker of this.workers) worker.preload(module)
  }

  get usable(): boolean {
    return !this.destroyed
  }

  async run<Input, Output>(
    task: Task<Input, Output>,
    input: Input,
    { signal, onProgress }: RunControl,
  ): Promise<Output> {
    for (const worker of this.loadsInTurn ? this.workers : [])
      await worker.ask({ preload: task.module, awaited: true }).catch(() => {})
    throwIfAborted(signal)
    const { threads } = this
    const barrier = new Barrier(threads)
    const links = Array.from({ length: threads - 1 }, () => new MessageChannel())
    const reports = new MessageChannel()
    const common = {
      task: task as Task<unknown, unknown>,
      input: packViews(input),
      threads,
      words: barrier.words,
      slots: reductionSlots(threads),
    }

    let failure: { error: unknown } | undefined
    let killTimer: NodeJS.Timeout | undefined
    const stop = () => {
      barrier.stop()
      killTimer ??= setTimeout(() => this.destroy(), STOP_GRACE_MS)
    }
    const fail = (error: unknown) => {
      failure ??= { error }
      stop()
    }
    const report = (progress: Progress) => {
      try {
        onProgress?.(progress)
      } catch (error) {
        fail(error)
      }
    }
    const runThread = async (index: number) => {
      const ports = index === 0 ? links.map((link) => link.port1) : [links[index - 1].port2]
      const progressPort = index === 0 ? reports.port2 : undefined
      const assignment: Assignment = { ...common, index, ports, progressPort }
      const transferList = progressPort ? [...ports, progressPort] : ports
      try {
        const outcome = await this.workers[index].ask({ assignment }, transferList)
        if (outcome.error) fail(unpackError(outcome.error))
        return outcome.output
      } catch (error) {
        fail(threadDeath(error))
        return this.destroy()
      }
    }

    this.onCrash = (error) => fail(threadDeath(error))
    reports.port1.on('message', report)
    signal?.addEventListener('abort', stop)
    for (const { holdings } of this.workers) holdings.watch()
    const [output] = await Promise.all(Array.from({ length: threads }, (_, i) => runThread(i)))
    for (const { holdings } of this.workers) holdings.discard()
    for (let late = receiveMessageOnPort(reports.port1); late; ) {
      report(late.message)
      late = receiveMessageOnPort(reports.port1)
    }
    reports.port1.close()
    signal?.removeEventListener('abort', stop)
    clearTimeout(killTimer)
    this.onCrash = undefined

    throwIfAborted(signal)
    if (failure) throw failure.error
    return unpackViews(output)
  }

  async collectGarbage(): Promise<void> {
    const collecting = this.workers.map((worker) => worker.ask({ collect: true }))
    await Promise.all(collecting).catch(() => this.destroy())
  }

  async destroy(): Promise<void> {
    this.destroyed ??= Promise.all(this.workers.map((worker) => worker.terminate()))
    await this.destroyed
  }
}

function threadDeath(cause: unknown): Error {
  const { code, message = String(cause), name } = Object(cause)
  if (name === 'DataCloneError') {
    return new ProgramError(`Only plain data can pass between threads: ${message}`, { cause })
  }
  if (code === 'ERR_WORKER_OUT_OF_MEMORY' || code === 'ERR_WORKER_INIT_FAILED') {
    return new ResourceError(`A thread ran out of resources (${message}). Try fewer threads.`, {
      cause,
    })
  }
  return new ProgramError(`A thread died: ${message}`, { cause })
}
