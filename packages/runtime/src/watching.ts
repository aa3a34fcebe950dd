// A thread that looks for signals while the main thread cannot.

import { closeSync, openSync } from 'node:fs'
import { raiseBaseline } from './baseline.js'
import { MIB } from './memory.js'
import { fileBeside } from './own-files.js'
import { END_KEY, endOn, watchedQueue } from './signals.js'
import { settledRoom, startThread } from './start-thread.js'

const WATCHER_BYTES = 9 * MIB
/** One pass over less than this is soon done, and a shorter command would notice the thread's start. */
const [LARGE_BYTES, LONG_MS] = [512 * MIB, 2000]

let isWatched = false
let nextSizingMs = LONG_MS

/** It must stay open: koffi hangs as it unloads if it is closed. */
function silenceStandardError(): void {
  closeSync(2)
  openSync('/dev/null', 'w')
}

function startWatcher(): void {
  const queue = watchedQueue()
  if (isWatched || !queue) return
  const room = settledRoom()
  // The work itself comes first.
  if (room && room.bytes < 3 * room.threadBytes) return
  isWatched = true
  raiseBaseline('signal watcher', WATCHER_BYTES)
  Reflect.set(globalThis, Symbol.for(END_KEY), (signal: number) => {
    // Node would take the watcher for a debugger, and say that it waits for it.
    process.on('exit', silenceStandardError)
    endOn(signal)
  })
  startThread(fileBeside(import.meta.url, 'signal-watcher.js'), queue)
    .on('error', () => {})
    .unref()
}

/** A user's code may loop for ever, and never looks for signals. Call it before any estimate, which must count the thread. */
export const expectUsersCode = startWatcher

/** For a command without a cap, to call as it goes. On a very large graph even one plain loop is long. */
export function watchIfLarge(): void {
  if (isWatched || performance.now() < nextSizingMs) return
  nextSizingMs = performance.now() + LONG_MS / 10
  if (process.memoryUsage.rss() > LARGE_BYTES) startWatcher()
}
