// The memory and the threads that a command or an open graph starts with.

import { countReservations } from './baseline.js'
import { affordableThreads } from './budget.js'
import { availableCores } from './container.js'
import { threadsWithinFileLimit } from './process-limits.js'
import { settledRoom } from './start-thread.js'

/** The cores available, or fewer if memory or open files are short. */
export const defaultThreads = (memoryBytes: number) =>
  affordableThreads(Math.min(availableCores(), threadsWithinFileLimit()), memoryBytes)

/** A limit on address space may lower both, and even a number of threads that was asked for. */
export function allowance(capBytes: number, wanted: number | undefined) {
  const room = settledRoom()
  const memoryBytes = Math.min(capBytes, Math.max(0, room?.bytes ?? Infinity))
  if (room) countReservations(room, memoryBytes)
  const isCrowded = room && memoryBytes + (wanted ?? 0) * room.threadBytes > room.bytes
  if (wanted === undefined)
    return { memoryBytes, threads: defaultThreads(memoryBytes), mayShrink: true }
  return isCrowded
    ? { memoryBytes, threads: affordableThreads(wanted, memoryBytes), mayShrink: true }
    : { memoryBytes, threads: wanted, mayShrink: false }
}
