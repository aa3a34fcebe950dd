// What `ulimit` allows this process, where the system tells it.

import { existsSync, readFileSync } from 'node:fs'

const LIMITS = '/proc/self/limits'
/** Node's own descriptors, a store's files and an output. */
const FILES_PER_PROCESS = 40
/** A worker's event loop, and its scratch files. */
const FILES_PER_THREAD = 6

export function limitOn(what: string): number {
  const limits = existsSync(LIMITS) ? readFileSync(LIMITS, 'utf8') : ''
  return Number(new RegExp(`^Max ${what} +(\\d+)`, 'm').exec(limits)?.[1] ?? Infinity)
}

/** The most threads that the limit on open files allows. */
export const threadsWithinFileLimit = () =>
  Math.max(1, Math.floor((limitOn('open files') - FILES_PER_PROCESS) / FILES_PER_THREAD))
