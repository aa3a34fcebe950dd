import { existsSync, readFileSync } from 'node:fs'

const LIMITS = '/proc/self/limits'
/** Node's own descriptors, a store's files and an output. */
const FILES_PER_PROCESS = 40
/** A worker's event loop, and its scratch files. */
const FILES_PER_THREAD = 6

/** The most threads that the limit on open files allows, where the system tells it. */
export function threadsWithinFileLimit(): number {
  const limit = existsSync(LIMITS) && /^Max open files +(\d+)/m.exec(readFileSync(LIMITS, 'utf8'))
  if (!limit) return Infinity
  return Math.max(1, Math.floor((Number(limit[1]) - FILES_PER_PROCESS) / FILES_PER_THREAD))
}
