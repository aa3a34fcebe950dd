// Reads that go on while a thread computes. A team's threads never reach their event loops, so they
// post reads in shared memory, and the calling thread, which is idle, hands them to Node's I/O
// pool. A read that nobody has taken by the time it is needed is done by its own thread.

import { read } from 'node:fs'
import type { File } from './file.js'
import { KIB } from './memory.js'
import { sharedArray } from './shared-arrays.js'
import type { Thread } from './thread.js'

const [FREE, POSTED, TAKEN, DONE] = [0, 1, 2, 3]
const [DESCRIPTOR, POSITION, BYTE_OFFSET, BYTE_LENGTH, FIELDS] = [0, 1, 2, 3, 4]
const SLOTS_PER_BATCH = 8
/** Handing over a smaller read costs about as much as doing it. */
const LEAST_BYTES = 32 * KIB
const WAIT_MS = 50

/** Plain data. */
export interface ReadQueue {
  /** Counts the posted reads. */
  bell: Int32Array
  /** A slot's owner moves it from FREE to POSTED and back; the server from POSTED on. */
  states: Int32Array
  requests: Float64Array
}

export function createReadQueue(batches: number): ReadQueue {
  return {
    bell: sharedArray(Int32Array, 1),
    states: sharedArray(Int32Array, batches * SLOTS_PER_BATCH),
    requests: sharedArray(Float64Array, batches * SLOTS_PER_BATCH * FIELDS),
  }
}

/** Serves reads into `memory` for as long as `work` lasts. None is under way when this settles. */
export async function servingReads<T>(
  { bell, states, requests }: ReadQueue,
  memory: SharedArrayBuffer,
  work: () => Promise<T>,
): Promise<T> {
  const underWay = new Set<Promise<void>>()
  let isOver = false

  function start(slot: number): void {
    const [descriptor, position, byteOffset, length] = requests.subarray(slot * FIELDS)
    const into = new Uint8Array(memory, byteOffset, length)
    const reading = new Promise<void>((resolve) =>
      read(descriptor, into, 0, length, position, (error, count) => {
        // The owner repeats a read that failed, and so gets the error where it can be thrown.
        Atomics.store(states, slot, error || count < length ? FREE : DONE)
        Atomics.notify(states, slot)
        underWay.delete(reading)
        resolve()
      }),
    )
    underWay.add(reading)
  }

  async function serve(): Promise<void> {
    while (!isOver) {
      const rung = Atomics.load(bell, 0)
      for (let slot = 0; slot < states.length; slot++)
        if (Atomics.compareExchange(states, slot, POSTED, TAKEN) === POSTED) start(slot)
      await Atomics.waitAsync(bell, 0, rung).value
    }
  }

  const serving = serve()
  try {
    return await work()
  } finally {
    isOver = true
    ring(bell)
    await serving
    await Promise.all(underWay)
  }
}

function ring(bell: Int32Array): void {
  Atomics.add(bell, 0, 1)
  Atomics.notify(bell, 0)
}

export interface Read {
  file: File
  /** Within the memory that the queue is served with. */
  into: ArrayBufferView
  position: number
}

/** Reads that one thread starts together and needs together. */
export class ReadBatch {
  /** The bytes that arrived without this thread reading them. */
  bytesAhead = 0
  private reads: (Read & { slot: number })[] = []
  private posted = 0

  /** `index` is unique among all batches of the queue. */
  constructor(
    private readonly thread: Thread,
    private readonly queue: ReadQueue,
    private readonly index: number,
  ) {}

  start({ file, into, position }: Read, isAhead = true): void {
    const isWorthPosting =
      isAhead && into.byteLength >= LEAST_BYTES && this.posted < SLOTS_PER_BATCH
    const slot = isWorthPosting ? this.index * SLOTS_PER_BATCH + this.posted++ : -1
    // Spreading the read here made twice the garbage that outlives the nursery.
    this.reads.push({ file, into, position, slot })
    if (slot < 0) return
    const { bell, states, requests } = this.queue
    requests[slot * FIELDS + DESCRIPTOR] = file.descriptor
    requests[slot * FIELDS + POSITION] = position
    requests[slot * FIELDS + BYTE_OFFSET] = into.byteOffset
    requests[slot * FIELDS + BYTE_LENGTH] = into.byteLength
    Atomics.store(states, slot, POSTED)
    ring(bell)
  }

  /** Returns the reads, once all their data is there. */
  complete(): Read[] {
    const { reads } = this
    for (const { file, into, position, slot } of reads) {
      if (slot >= 0 && this.hasArrived(slot)) this.bytesAhead += into.byteLength
      else file.read(into, position)
    }
    this.reads = []
    this.posted = 0
    return reads
  }

  private hasArrived(slot: number): boolean {
    const { states } = this.queue
    while (Atomics.compareExchange(states, slot, POSTED, FREE) === TAKEN) {
      this.thread.throwIfStopped()
      Atomics.wait(states, slot, TAKEN, WAIT_MS)
    }
    return Atomics.exchange(states, slot, FREE) === DONE
  }
}
