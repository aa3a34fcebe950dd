import type { MessagePort, Worker } from 'node:worker_threads'
import { isAddressSpaceLimited } from './address-space.js'
import { unpackError } from './errors.js'
import { ThreadHoldings } from './leftovers.js'
import { WORKER_ENTRY } from './own-files.js'
import { startThread } from './start-thread.js'
import type { Order, Outcome, Reply } from './task.js'

const startedEarly: Worker[] = []

/** For a command that is likely to need threads, and has yet to load its modules. The first team takes them. */
export function startWorkersEarly(count: number): void {
  if (isAddressSpaceLimited()) return
  for (let started = 0; started < count; started++) {
    const worker = startThread(WORKER_ENTRY)
    // One that fails is passed over, and the next one's failure is reported.
    worker.on('error', () => {}).unref()
    startedEarly.push(worker)
  }
}

function takeWorker(): Worker {
  const early = startedEarly.pop()
  return early && early.threadId !== -1 ? early : startThread(WORKER_ENTRY)
}

/** One thread that takes one order at a time, and keeps the process alive only while it has one. */
export class PooledWorker {
  private readonly worker = takeWorker()
  readonly holdings = new ThreadHoldings(this.worker)
  private waiting: { resolve(outcome: Outcome): void; reject(error: unknown): void } | undefined
  private death: unknown

  constructor(onDeath: (error: unknown) => void) {
    this.worker.on('message', (reply: Reply) => {
      if (reply?.constructor !== Object) return
      if ('outcome' in reply) this.waiting?.resolve(reply.outcome)
      else if ('failure' in reply) this.waiting?.reject(unpackError(reply.failure))
    })
    this.worker.on('error', (error) => {
      this.death ??= error
    })
    this.worker.on('exit', (code) => {
      this.death ??= new Error(`it exited with code ${code}`)
      onDeath(this.death)
      this.waiting?.reject(this.death)
    })
    const { port } = this.holdings
    this.worker.postMessage({ holdings: port } satisfies Order, [port])
    this.worker.unref()
  }

  preload(module: string): void {
    this.worker.postMessage({ preload: module } satisfies Order)
  }

  async ask(order: Order, transferred: MessagePort[] = []): Promise<Outcome> {
    if (this.death) throw this.death
    this.worker.ref()
    try {
      return await new Promise((resolve, reject) => {
        this.waiting = { resolve, reject }
        this.worker.postMessage(order, transferred)
      })
    } finally {
      this.waiting = undefined
      if (!this.death) this.worker.unref()
    }
  }

  terminate(): Promise<unknown> {
    this.death ??= new Error('it was ended')
    return this.worker.terminate()
  }
}
