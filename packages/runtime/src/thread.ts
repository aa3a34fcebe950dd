import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads'
import { Barrier } from './barrier.js'
import { garbageWatch } from './garbage.js'
import { type Progress, type Reporter, throttled } from './progress.js'
import { type ArrayType, packViews, sharedArray, unpackViews } from './shared-arrays.js'

/** Numbers that each thread can contribute to one reduction: a cache line's worth. */
const LANES = 8
const FEW_CHUNKS = 256

/** Two banks, used in turn, so that a fast thread's next reduction cannot overwrite this one. */
export function reductionSlots(threads: number): Float64Array {
  return sharedArray(Float64Array, 2 * threads * LANES)
}

export interface ThreadLinks {
  barrier: Barrier
  slots: Float64Array
  /** The leader has a port to each other thread, in order; they have one to the leader. */
  ports: MessagePort[]
  report(progress: Progress): void
  /** Throws if the run is cancelled in a way that the barrier cannot see. */
  poll?(): void
}

/**
 * One member of a team, as the function that they all run sees it. Methods marked collective must
 * be called by every thread, in the same order.
 */
export class Thread {
  readonly count: number
  readonly isLeader: boolean
  private bank = 0
  private poll: ThreadLinks['poll']
  private readonly report: Reporter
  private step: ((share: number) => void) | undefined

  constructor(
    readonly index: number,
    private readonly links: ThreadLinks,
  ) {
    this.count = links.barrier.threads
    this.isLeader = index === 0
    this.poll = links.poll
    this.report = throttled(links.report)
  }

  /** For the rest of the task, this thread collects its garbage sooner than V8 would, which keeps a long run within its cap. */
  watchGarbage(): void {
    const watch = garbageWatch()
    this.poll = () => {
      this.links.poll?.()
      watch()
    }
  }

  /** Collective. Waits for all threads, and publishes what each wrote before. */
  barrier(): void {
    this.poll?.()
    this.links.barrier.wait()
  }

  /** The next of 0, 1, 2, ... that no thread has had since the last barrier. */
  claim(): number {
    this.poll?.()
    return this.links.barrier.claim()
  }

  /** Lets a long stretch without barriers or claims notice that the run is over. */
  throwIfStopped(): void {
    this.poll?.()
    this.links.barrier.throwIfStopped()
  }

  /** Collective. Runs each of `chunks` pieces of work once, on whichever thread is free. */
  forEachChunk(chunks: number, body: (chunk: number) => void): void {
    const report = this.takeStep()
    // Where chunks are many they may be so short that a look at the clock would show.
    const mask = chunks > FEW_CHUNKS ? 3 : 0
    for (let chunk = this.claim(), taken = 0; chunk < chunks; chunk = this.claim()) {
      if (report && (taken++ & mask) === 0) report(chunk / chunks)
      body(chunk)
    }
    this.barrier()
  }

  /** Collective. Covers [0, length) with ranges of `grain` items, on whichever thread is free. */
  forEachRange(length: number, grain: number, body: (start: number, end: number) => void): void {
    this.forEachChunk(Math.ceil(length / grain), (chunk) =>
      body(chunk * grain, Math.min(length, (chunk + 1) * grain)),
    )
  }

  /** This thread's even share of [0, length). */
  share(length: number): [start: number, end: number] {
    const cut = (index: number) => Math.floor((length * index) / this.count)
    return [cut(this.index), cut(this.index + 1)]
  }

  /** Collective. The sum over all threads, the same to the last bit on each. */
  sum(value: number): number {
    const { slots } = this.links
    const bank = this.contribute(value)
    let total = 0
    for (let t = 0; t < this.count; t++) total += slots[bank + t * LANES]
    return total
  }

  /** Collective. */
  min(value: number): number {
    const { slots } = this.links
    const bank = this.contribute(value)
    let least = Infinity
    for (let t = 0; t < this.count; t++) least = Math.min(least, slots[bank + t * LANES])
    return least
  }

  /** Collective. */
  max(value: number): number {
    return -this.min(-value)
  }

  /** Collective. Replaces each of up to eight numbers by its sum over all threads. */
  sumEach(values: Float64Array): void {
    if (values.length > LANES) throw new RangeError(`sumEach takes at most ${LANES} numbers`)
    const { slots } = this.links
    const mine = this.bank + this.index * LANES
    for (let lane = 1; lane < values.length; lane++) slots[mine + lane] = values[lane]
    const bank = this.contribute(values[0])
    for (let lane = 0; lane < values.length; lane++) {
      let total = 0
      for (let t = 0; t < this.count; t++) total += slots[bank + t * LANES + lane]
      values[lane] = total
    }
  }

  /** Collective. Every thread's number, by thread index. */
  gatherNumbers(value: number): number[] {
    const bank = this.contribute(value)
    return Array.from({ length: this.count }, (_, t) => this.links.slots[bank + t * LANES])
  }

  /** Collective. Up to eight numbers of every thread, by thread index. */
  gatherEach(values: number[]): number[][] {
    if (values.length > LANES) throw new RangeError(`gatherEach takes at most ${LANES} numbers`)
    const { slots } = this.links
    slots.set(values, this.bank + this.index * LANES)
    const bank = this.contribute(values[0])
    const all: number[][] = []
    for (let t = 0; t < this.count; t++)
      all.push(values.map((_, lane) => slots[bank + t * LANES + lane]))
    return all
  }

  private contribute(value: number): number {
    const { bank } = this
    this.links.slots[bank + this.index * LANES] = value
    this.bank = this.count * LANES - bank
    this.barrier()
    return bank
  }

  /** Collective. The leader computes plain data; all get it, with shared arrays still shared. */
  broadcast<T>(make: () => T): T {
    if (!this.isLeader) {
      this.barrier()
      return receive(this.links.ports[0])
    }
    const value = make()
    for (const port of this.links.ports) port.postMessage(packViews(value))
    this.barrier()
    return value
  }

  /** Collective. Every thread's plain data, by thread index. */
  gather<T>(value: T): T[] {
    const { ports } = this.links
    if (!this.isLeader) ports[0].postMessage(packViews(value))
    this.barrier()
    return this.broadcast(() => [value, ...ports.map((port) => receive<T>(port))])
  }

  /** Collective. One zeroed array that all threads share. */
  allocate<T>(Type: ArrayType<T>, length: number): T {
    return this.broadcast(() => sharedArray(Type, length))
  }

  /** For work that the leader does while the others wait: a team of itself, which stops when this one does. */
  alone(): Thread {
    const { report } = this.links
    const poll = () => this.throwIfStopped()
    return new Thread(0, {
      barrier: new Barrier(1),
      slots: reductionSlots(1),
      ports: [],
      report,
      poll,
    })
  }

  /** Reports to the caller's `onProgress`, at a bounded rate. Only the leader's calls count. */
  progress(phase: string, done: number, total?: number): void {
    this.step = undefined
    if (this.isLeader) this.report(phase, done, total)
  }

  /** Reports `done`, and has the next `forEachChunk` or `forEachRange` add `size` to it, chunk by chunk. */
  beginStep(phase: string, done: number, total?: number, size = 1): void {
    if (!this.isLeader) return
    this.report(phase, done, total)
    this.step = (share) => this.report(phase, done + size * Math.min(1, share), total)
  }

  /** For a loop of another kind: a function that takes its share done, if a step has been begun for it. */
  takeStep(): ((share: number) => void) | undefined {
    const { step } = this
    this.step = undefined
    return step
  }
}

function receive<T>(port: MessagePort): T {
  const received = receiveMessageOnPort(port)
  if (!received) throw new Error('The threads of a team made different collective calls')
  return unpackViews(received.message)
}
