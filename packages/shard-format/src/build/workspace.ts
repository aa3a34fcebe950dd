import { ResourceError } from '@graphmill/runtime'
import {
  baselineMemory,
  createHeap,
  largeBuffer,
  MAX_HEAP_BYTES,
  MIB,
  mayReserve,
  requireMemory,
} from '@graphmill/runtime/internal'
import type { BuildMemory } from './build-store.js'
import { poolMemory, touchedBytes } from './memory-pool.js'

/** Each thread's reading buffers and bookkeeping, which live outside the workspace. */
const THREAD_OVERHEAD_BYTES = 6 * MIB
const MIN_BYTES_PER_THREAD = 4 * MIB
/** More brings nothing, unless the input is so large that its ids need it. */
const AMPLE_BYTES_PER_THREAD = 128 * MIB
/** No file's records, buckets and lists take more than so many times its bytes, unless its ids are tiny. */
const MOST_BYTES_PER_BYTE = 12
/** The shares of what a budget leaves beside the workspace. The rest is for whatever else the machine runs. */
const [POOL_SHARE, COLUMN_SHARE] = [1 / 2, 1 / 4]

export interface BuildNeeds {
  /** The budget of the whole process. */
  memoryBytes: number
  threads: number
  inputBytes?: number
  /** What the caller already holds of the budget. */
  heldBytes?: number
  /** Whether the store's files may stay in memory. */
  mayHold?: boolean
}

const overheadOf = ({ threads, heldBytes = 0 }: Pick<BuildNeeds, 'threads' | 'heldBytes'>) =>
  baselineMemory(threads) + threads * THREAD_OVERHEAD_BYTES + heldBytes

/** The least that the whole process takes for a build. */
export const leastBuildBytes = (threads: number, heldBytes = 0) =>
  overheadOf({ threads, heldBytes }) + threads * MIN_BYTES_PER_THREAD

/** How much memory a build sorts in, so that the whole process stays within its budget. */
function workspaceBytes(needs: BuildNeeds): number {
  const { memoryBytes, threads, inputBytes = 0 } = needs
  requireMemory('Importing', leastBuildBytes(threads, needs.heldBytes), memoryBytes)
  const wanted = Math.min(
    MAX_HEAP_BYTES.webassembly,
    Math.max(threads * AMPLE_BYTES_PER_THREAD, inputBytes),
  )
  return Math.floor(Math.min(wanted, memoryBytes - overheadOf(needs)) / MIB) * MIB
}

/** The workspace, and from the rest of the budget what spares a build the disk. Pages count once they are touched. */
export function claimBuildMemory(needs: BuildNeeds): BuildMemory {
  const { memoryBytes, inputBytes: busyBytes = 0, mayHold } = needs
  const bytes = workspaceBytes(needs)
  const plainBytes = Math.min(bytes, MAX_HEAP_BYTES.javascript)
  const workspace = createHeap(bytes, { busyBytes, plainBytes })
  const spareBytes = memoryBytes - overheadOf(needs) - bytes
  if (spareBytes < needs.threads * MIN_BYTES_PER_THREAD || !mayReserve()) return { workspace }
  const ampleBytes = MOST_BYTES_PER_BYTE * busyBytes + needs.threads * 16 * MIB
  const shareOf = (share: number) =>
    Math.floor(Math.min(share * spareBytes, ampleBytes) / MIB) * MIB
  try {
    const pool = poolMemory(largeBuffer(shareOf(POOL_SHARE), busyBytes))
    if (!mayHold) return { workspace, pool }
    const heap = createHeap(Math.min(shareOf(COLUMN_SHARE), MAX_HEAP_BYTES.webassembly), {
      busyBytes,
    })
    return { workspace, pool, columnRoom: { bytes: COLUMN_SHARE * spareBytes, heap } }
  } catch (error) {
    if (error instanceof ResourceError) return { workspace }
    throw error
  }
}

/** The most that `claimBuildMemory` keeps off the disk: of scratch data, and of the store's files. */
export function roomInMemory(needs: BuildNeeds): { poolBytes: number; columnBytes: number } {
  const spareBytes = needs.memoryBytes - overheadOf(needs) - workspaceBytes(needs)
  const columnBytes = needs.mayHold ? COLUMN_SHARE * spareBytes : 0
  return { poolBytes: POOL_SHARE * spareBytes, columnBytes }
}

/** The most that a build has left for the garbage collector. */
export const garbageBytesOf = ({ workspace, pool }: BuildMemory) =>
  workspace.buffer.byteLength + (pool ? touchedBytes(pool) + 2 * MIB : 0)
