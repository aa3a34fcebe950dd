import { freemem, totalmem } from 'node:os'
import { getHeapStatistics, setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { isMainThread } from 'node:worker_threads'
import { containerRoom } from './container.js'
import { UsageError } from './errors.js'

export const KIB = 2 ** 10
export const MIB = 2 ** 20
export const GIB = 2 ** 30

const UNITS: Record<string, number> = { '': 1, k: KIB, m: MIB, g: GIB, t: 2 ** 40 }

/** Reads a size such as `512M` or `1.5GiB`. Units are binary. */
export function parseBytes(text: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(text.trim())
  if (!match) throw new UsageError(`"${text}" is no size. Write it like 512M or 4G.`)
  return Math.floor(Number(match[1]) * UNITS[match[2]?.toLowerCase() ?? ''])
}

/** What this process could grow to right now, container limits included. */
export function availableMemory(): number {
  const limit = process.constrainedMemory() || Infinity
  // macOS counts its file cache as used.
  const free = process.platform === 'darwin' ? Math.max(freemem(), totalmem() / 2) : freemem()
  return Math.min(limit, Math.min(free, containerRoom()) + process.memoryUsage.rss())
}

/** A heap beyond this is a caller's own. Collecting it takes long, so it gets one part in so many of the time. */
const [LARGE_HEAP_BYTES, PARTS_OF_TIME] = [256 * MIB, 20]

let collector: (() => void) | undefined
let nextCollectionMs = 0

/** Frees this thread's unreachable objects now, and their buffers soon. */
export function collectObjects(): void {
  if (!collector) {
    setFlagsFromString('--expose-gc')
    collector = runInNewContext('gc') as () => void
  }
  collector()
}

/** Frees this thread's unreachable buffers now. */
export function collectGarbage(): void {
  const startMs = performance.now()
  const isLarge = isMainThread && getHeapStatistics().used_heap_size > LARGE_HEAP_BYTES
  if (isLarge && startMs < nextCollectionMs) return
  collectObjects()
  // Buffers are swept in the background; a second collection waits for the first one's sweep.
  collectObjects()
  nextCollectionMs = startMs + PARTS_OF_TIME * (performance.now() - startMs)
}
