// What the process takes before it does any work.

import { MIB } from './memory.js'

/** With the heap and the compiled code of a busy thread, for a Node that starts at up to `USUAL_START_BYTES`. */
const NODE_BYTES = 72 * MIB
const USUAL_START_BYTES = 46 * MIB
const THREAD_BYTES = 16 * MIB
/** The size at the start differs a little from run to run, and plans should not. */
const [NOISE_BYTES, STEP_BYTES] = [MIB, 4 * MIB]
/** A caller's memory cannot be told from Node's, so a library counts no more than newer Nodes are known to add. */
const KNOWN_GROWTH_BYTES = Number.parseInt(process.versions.node, 10) > 20 ? 12 * MIB : 0

const startBytes = process.memoryUsage.rss()
let mostGrowthBytes = KNOWN_GROWTH_BYTES
let loneWorkers = 0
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

/** Resident size of Node itself, with the heaps and compiled code of a busy team. */
export function baselineMemory(threads: number): number {
  const workers = threads > 1 || loneWorkers > 0 ? threads : 0
  const codeBytes = [...heavyCode.values()].reduce((sum, bytes) => sum + bytes, 0)
  return NODE_BYTES + growthAt(startBytes) + workers * THREAD_BYTES + codeBytes
}
