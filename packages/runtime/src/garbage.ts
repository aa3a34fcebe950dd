// Long work that makes text or buffers as it goes. V8 lets dozens of megabytes of such garbage pile
// up before it collects, which a tight memory cap has no room for.

import { getHeapSpaceStatistics, getHeapStatistics } from 'node:v8'
import { collectGarbage, collectObjects, MIB } from './memory.js'

const MOST_GARBAGE_BYTES = 6 * MIB
/** Less, since every thread of a team has as much. */
const WATCHED_BYTES = 4 * MIB
/** Between looks. A program with a large heap of its own is slow to collect, and gets longer pauses. */
const [LEAST_PAUSE_MS, PAUSE_PER_MS] = [100, 20]

/** The least that was in use since the last collection. */
let liveBytes = Infinity

/** Without the nursery, which is part of Node's own size and is emptied often. */
const bytesInUse = () =>
  getHeapSpaceStatistics().reduce(
    (sum, space) => sum + (space.space_name === 'new_space' ? 0 : space.space_used_size),
    getHeapStatistics().external_memory,
  )

/** Collects if this thread's heap and buffers have grown by more than so much. Call it after each piece of work. */
export function limitGarbage(mostBytes = MOST_GARBAGE_BYTES, collect = collectGarbage): void {
  const bytes = bytesInUse()
  liveBytes = Math.min(liveBytes, bytes)
  if (bytes <= liveBytes + mostBytes) return
  collect()
  liveBytes = bytesInUse()
}

/** For long work that has no pieces: a function that is cheap to call, and limits the garbage now and then. */
export function garbageWatch(): () => void {
  let nextMs = performance.now() + LEAST_PAUSE_MS
  return () => {
    const nowMs = performance.now()
    if (nowMs < nextMs) return
    limitGarbage(WATCHED_BYTES, collectObjects)
    nextMs = nowMs + Math.max(LEAST_PAUSE_MS, PAUSE_PER_MS * (performance.now() - nowMs))
  }
}
