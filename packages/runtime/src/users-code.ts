import { closeSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { raiseBaseline } from './baseline.js'
import { MIB } from './memory.js'
import { fileBeside } from './own-files.js'
import { END_KEY, endOn, watchedQueue } from './signals.js'

const WATCHER_BYTES = 9 * MIB

let watcher: Worker | undefined

/** A user's code may loop for ever, and never looks for signals. So from now on a thread does. */
export function expectUsersCode(): void {
  const workerData = watchedQueue()
  if (watcher || !workerData) return
  raiseBaseline('signal watcher', WATCHER_BYTES)
  Reflect.set(globalThis, Symbol.for(END_KEY), (signal: number) => {
    // Node would take the watcher for a debugger, and say that it waits for it.
    process.on('exit', () => closeSync(2))
    endOn(signal)
  })
  watcher = new Worker(new URL(fileBeside(import.meta.url, 'signal-watcher.js')), {
    workerData,
    resourceLimits: { maxYoungGenerationSizeMb: 1 },
    execArgv: [],
  })
  // The command can do its work without it.
  watcher.on('error', () => {}).unref()
}
