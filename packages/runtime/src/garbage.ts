// Long work that makes text or buffers as it goes. V8 lets dozens of megabytes of such garbage pile
// up before it collects, which a tight memory cap has no room for.

import { getHeapSpaceStatistics, getHeapStatistics } from 'node:v8'
import { collectGarbage, MIB } from './memory.js'

const MOST_GARBAGE_BYTES = 6 * MIB

/** The least that was in use since the last collection. */
let liveBytes = Infinity

/** Without the nursery, which is part of Node's own size and is emptied often. */
const bytesInUse = () =>
  getHeapSpaceStatistics().reduce(
    (sum, space) => sum + (space.space_name === 'new_space' ? 0 : space.space_used_size),
    getHeapStatistics().external_memory,
  )

/** Collects if this thread's heap and buffers have grown by more than so much. Call it after each piece of work. */
export function limitGarbage(mostBytes = MOST_GARBAGE_BYTES): void {
  const bytes = bytesInUse()
  liveBytes = Math.min(liveBytes, bytes)
  if (bytes <= liveBytes + mostBytes) return
  collectGarbage()
  liveBytes = bytesInUse()
}
