// How much of a file that is still being inflated has arrived, for the threads that read it meanwhile.

import { sharedArray, type Thread } from '@graphmill/runtime'

const WAIT_MS = 50

/** Twice the bytes up to the last line end, or once all are there twice the length plus one. */
export type Arrival = BigInt64Array

export const newArrival = (): Arrival => sharedArray(BigInt64Array, 1)

export function announce(arrival: Arrival, bytes: number, isComplete: boolean): void {
  Atomics.store(arrival, 0, BigInt(2 * bytes + Number(isComplete)))
  Atomics.notify(arrival, 0)
}

/** Waits for a line to end beyond `offset`, or for the file to end. Returns how far it may be read. */
export function awaitBytes(thread: Thread, arrival: Arrival, offset: number): number {
  for (; ; thread.throwIfStopped()) {
    const state = Atomics.load(arrival, 0)
    const bytes = Number(state >> 1n)
    if (bytes > offset || (state & 1n) === 1n) return bytes
    Atomics.wait(arrival, 0, state, WAIT_MS)
  }
}
