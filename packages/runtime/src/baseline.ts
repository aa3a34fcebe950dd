// What the process takes before it does any work.

import type { AddressRoom } from './address-space.js'
import { MIB } from './memory.js'

/** With the heap and the compiled code of a busy thread, for a Node that starts at up to `USUAL_START_BYTES`. */
const NODE_BYTES = 72 * MIB
const USUAL_START_BYTES = 47 * MIB
const THREAD_BYTES = 16 * MIB
/** A larger Node has larger threads too. */
const THREADS_SHARE_OF_GROWTH = 1 / 4
/** The size at the start differs a little from run to run, and plans should not. */
const [NOISE_BYTES, STEP_BYTES] = [MIB, 8 * MIB]
/** A caller's memory cannot be told from Node's, so a library counts no more than newer Nodes are known to add. */
const KNOWN_GROWTH_BYTES = Number.parseInt(process.versions.node, 10) > 20 ? 8 * MIB : 0

const startBytes = process.memoryUsage.rss()
let mostGrowthBytes = KNOWN_GROWTH_BYTES
let loneWorkers = 0
let reservations: { room: AddressRoom; budgetBytes: number } | undefined
const heavyCode = new Map<string, number>()

const growthAt = (bytes: number) =>
  Math.min(
    mostGrowthBytes,
    STEP_BYTES * Math.ceil(Math.max(0, bytes - USUAL_START_BYTES) / STEP_BYTES),
  )

/** For a command: all that the process held when this module loaded is Node's own, whatever its version or build. */
export function ownProcess(): void {
  mostGrowthBytes = Infinity
}

/** By how much the next process may find its baseline higher. */
export const baselineDoubt = () => growthAt(startBytes + NOISE_BYTES) - growthAt(startBytes)

/** For code that few jobs load, and that then stays. */
export const raiseBaseline = (code: string, bytes: number) => void heavyCode.set(code, bytes)

/** Until the function that it returns is called, even one thread counts as a worker beside the caller's own. */
export function countLoneWorker(): () => void {
  loneWorkers++
  return () => void loneWorkers--
}

/** From now on, what threads reserve counts against the budget, as far as the room beyond it is too small for that. */
export function countReservations(room: AddressRoom, budgetBytes: number): void {
  reservations = { room, budgetBytes }
}

function reservedBeyond(workers: number): number {
  if (!reservations) return 0
  const { room, budgetBytes } = reservations
  return Math.max(0, workers * room.threadBytes - Math.max(0, room.bytes - budgetBytes))
}

/** The limit on address space, if raising the cap to so much would not be enough. */
export function limitInTheWay(neededBytes: number): AddressRoom | undefined {
  const room = reservations?.room
  return room && neededBytes + (loneWorkers > 0 ? room.threadBytes : 0) > room.bytes
    ? room
    : undefined
}

/** Resident size of Node itself, with the heaps and compiled code of a busy team. */
export function baselineMemory(threads: number): number {
  const workers = threads > 1 || loneWorkers > 0 ? threads : 0
  const codeBytes = [...heavyCode.values()].reduce((sum, bytes) => sum + bytes, 0)
  const growthBytes = growthAt(startBytes) * (1 + workers * THREADS_SHARE_OF_GROWTH)
  return NODE_BYTES + workers * THREAD_BYTES + growthBytes + reservedBeyond(workers) + codeBytes
}
