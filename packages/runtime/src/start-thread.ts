import { Worker } from 'node:worker_threads'
import { addressRoom, CODE_RANGE_BYTES, requireAddressSpace } from './address-space.js'
import { MIB } from './memory.js'

/** Our threads allocate little, and a larger nursery would only count against the memory cap. */
const YOUNG_GENERATION_MB = 3

/** Threads that have yet to reserve their memory. */
let starting = 0

/** The room that is left once the threads that are starting have theirs. */
export function settledRoom() {
  const room = addressRoom()
  return room && { ...room, bytes: room.bytes - starting * room.threadBytes }
}

export const requireRoomForThreads = (count: number) =>
  requireAddressSpace('Starting threads', (room) => (starting + count) * room.threadBytes)

/** `entry` is the URL of built JavaScript. Call `requireRoomForThreads` first. */
export function startThread(entry: string, workerData?: unknown): Worker {
  const codeRangeSizeMb = addressRoom() && CODE_RANGE_BYTES / MIB
  const worker = new Worker(new URL(entry), {
    workerData,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB, codeRangeSizeMb },
    // Flags such as --input-type, which describe the parent's script, would break a worker.
    execArgv: [],
  })
  starting++
  const settle = () => {
    starting--
    worker.off('online', settle).off('exit', settle)
  }
  return worker.on('online', settle).on('exit', settle)
}
