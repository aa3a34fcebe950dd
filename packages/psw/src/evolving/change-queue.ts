// Carries a stream's changes from the calling thread to the leader, through a ring in shared memory.

import { sharedArray, type Thread } from '@graphmill/runtime'

export const RING_CHANGES = 2 ** 15
/** The counts wrap around; only their difference matters. */
const [WRITTEN, TAKEN, ENDED, WAKE] = [0, 1, 2, 3]
const LOOK_MS = 50

/** A source, a target, a weight that is NaN for a removal, and whether that was given. */
export const CHANGE_NUMBERS = 4

/** Plain data. */
export interface ChangeQueue {
  words: Int32Array
  changes: Float64Array
}

export type ChangeVisitor = (source: number, target: number, weight: number | undefined) => void

export function writeChange(
  into: Float64Array,
  index: number,
  ...[source, target, weight]: Parameters<ChangeVisitor>
): void {
  const at = CHANGE_NUMBERS * index
  into[at] = source
  into[at + 1] = target
  into[at + 2] = weight ?? 1
  into[at + 3] = Number(weight !== undefined)
}

export function readChange(from: Float64Array, index: number, visit: ChangeVisitor): void {
  const at = CHANGE_NUMBERS * index
  visit(from[at], from[at + 1], from[at + 3] === 1 ? from[at + 2] : undefined)
}

export const createQueue = (): ChangeQueue => ({
  words: sharedArray(Int32Array, 4),
  changes: sharedArray(Float64Array, CHANGE_NUMBERS * RING_CHANGES),
})

export const waitingIn = ({ words }: ChangeQueue) =>
  (Atomics.load(words, WRITTEN) - Atomics.load(words, TAKEN)) | 0

function wake({ words }: ChangeQueue): void {
  Atomics.add(words, WAKE, 1)
  Atomics.notify(words, WAKE)
}

/** The ring must have room. */
export function putChange(queue: ChangeQueue, ...change: Parameters<ChangeVisitor>): void {
  writeChange(queue.changes, queue.words[WRITTEN] & (RING_CHANGES - 1), ...change)
  Atomics.add(queue.words, WRITTEN, 1)
  if (waitingIn(queue) === 1) wake(queue)
}

export function endQueue(queue: ChangeQueue): void {
  Atomics.store(queue.words, ENDED, 1)
  wake(queue)
}

/** Visits the next change, or returns false if none waits. */
export function takeChange(queue: ChangeQueue, visit: ChangeVisitor): boolean {
  if (waitingIn(queue) === 0) return false
  readChange(queue.changes, queue.words[TAKEN] & (RING_CHANGES - 1), visit)
  Atomics.add(queue.words, TAKEN, 1)
  return true
}

/** Returns false if the stream has ended, and all of it is taken. */
export function awaitChange(queue: ChangeQueue, thread: Thread): boolean {
  for (const { words } = queue; ; thread.throwIfStopped()) {
    const [woken, hasEnded] = [Atomics.load(words, WAKE), Atomics.load(words, ENDED) === 1]
    if (waitingIn(queue) > 0) return true
    if (hasEnded) return false
    Atomics.wait(words, WAKE, woken, LOOK_MS)
  }
}
