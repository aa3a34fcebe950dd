import { freemem, totalmem } from 'node:os'
import { getHeapStatistics, setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { isMainThread } from 'node:worker_threads'
import { containerRoom } from './container.js'
import { ResourceError, UsageError } from './errors.js'
import { type Message, option, say } from './message.js'
import { formatBytes } from './text.js'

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

const heavyCode = new Map<string, number>()

/** For code that few jobs load, and that then stays. */
export const raiseBaseline = (code: string, bytes: number) => void heavyCode.set(code, bytes)

/** Resident size of Node itself, with the heaps and compiled code of a busy team. */
export function baselineMemory(threads: number): number {
  const codeBytes = [...heavyCode.values()].reduce((sum, bytes) => sum + bytes, 0)
  return (72 + (threads > 1 ? threads * 16 : 0)) * MIB + codeBytes
}

/** The most threads, up to `wanted`, whose own weight leaves half of the budget for the work. */
export function affordableThreads(wanted: number, memoryBytes: number): number {
  let threads = wanted
  while (threads > 1 && baselineMemory(threads) > memoryBytes / 2) threads--
  return threads
}

/** Refuses work that would take the process beyond its budget. */
export function requireMemory(what: Message, neededBytes: number, budgetBytes: number): void {
  if (neededBytes <= budgetBytes) return
  if (neededBytes === Infinity) throw new ResourceError(say`${what} cannot hold so large a graph.`)
  const mebibytes = Math.ceil(neededBytes / MIB)
  throw new ResourceError(
    say`${what} needs ${formatBytes(mebibytes * MIB)} of memory, but has ${formatBytes(budgetBytes)}. Run it with ${option('memory', `${mebibytes}M`)} or more, on a machine that has as much.`,
  )
}

/** A heap beyond this is a caller's own. Collecting it takes long, so it gets one part in so many of the time. */
const [LARGE_HEAP_BYTES, PARTS_OF_TIME] = [256 * MIB, 20]

let collector: (() => void) | undefined
let nextCollectionMs = 0

/** Frees this thread's unreachable buffers now. */
export function collectGarbage(): void {
  const startMs = performance.now()
  const isLarge = isMainThread && getHeapStatistics().used_heap_size > LARGE_HEAP_BYTES
  if (isLarge && startMs < nextCollectionMs) return
  if (!collector) {
    setFlagsFromString('--expose-gc')
    collector = runInNewContext('gc') as () => void
  }
  collector()
  // Buffers are swept in the background; a second collection waits for the first one's sweep.
  collector()
  nextCollectionMs = startMs + PARTS_OF_TIME * (performance.now() - startMs)
}
