// Threads take as long to start as the command does to load, so they begin before its flags are parsed.

import {
  availableMemory,
  defaultThreads,
  MIB,
  startWorkersEarly,
  statOf,
} from '@graphmill/runtime/internal'

/** One thread imports a smaller file in less time than a second one takes to start. */
export const QUICK_FILE_BYTES = 16 * MIB
/** More would only compete with the loading. */
const EARLY_THREADS = 2

function isLarge(path: string): boolean {
  const stats = statOf(path)
  return stats !== undefined && (stats.isDirectory() || stats.size > QUICK_FILE_BYTES)
}

/** A wrong guess costs idle threads, so there is none under a cap. */
export function startThreadsEarly([command, ...args]: string[]): void {
  if (command !== 'run' && command !== 'import') return
  const line = args.join(' ')
  if (/--(memory|transport|help)/.test(line)) return
  const threads = /--threads[ =](\d+)/.exec(line)?.[1]
  const wanted = threads
    ? Number(threads)
    : args.some(isLarge)
      ? defaultThreads(availableMemory())
      : 1
  if (wanted > 1) startWorkersEarly(EARLY_THREADS)
}
