import { tmpdir } from 'node:os'
import { resolve } from 'node:path'
import { Team, UsageError } from '@graphmill/runtime'
import {
  availableMemory,
  baselineMemory,
  defaultThreads,
  parseBytes,
  ScratchFolder,
} from '@graphmill/runtime/internal'
import type { Resources } from '../job/front-end.js'
import { RefCounted } from '../job/ref-counted.js'
import type { ResourceOptions } from './options.js'

/** What the process holds beyond Node itself is the caller's. */
const freeMemory = () =>
  availableMemory() - Math.max(0, process.memoryUsage.rss() - baselineMemory(1))

/** Threads that leave the caller's event loop alone, and a folder for all temporary files. */
export function claimResources({
  threads: wanted,
  memory = freeMemory(),
  scratch,
}: ResourceOptions) {
  const capBytes = typeof memory === 'string' ? parseBytes(memory) : memory
  if (!(Number.isFinite(capBytes) && capBytes > 0))
    throw new UsageError("`memory` must be a number of bytes, or a size like '512M'.")
  const threads = wanted ?? defaultThreads(capBytes)
  const team = new Team({ threads, isDetached: true })
  // Estimates take one thread to be the caller's own.
  const memoryBytes = capBytes - (threads === 1 ? baselineMemory(3) - baselineMemory(2) : 0)
  const folder = new ScratchFolder(resolve(scratch ?? tmpdir()))
  const resources: Resources = { team, memoryBytes, scratch: folder.path }
  const holders = new RefCounted(async () => folder.remove())
  const release = holders.hold()
  return {
    resources,
    /** A result that is not in memory needs the folder, though not the threads. */
    hold: () => holders.hold(),
    free: () => team.close().finally(release),
  }
}

export async function withResources<Value>(
  options: ResourceOptions,
  use: (claimed: ReturnType<typeof claimResources>) => Promise<Value>,
): Promise<Value> {
  const claimed = claimResources(options)
  try {
    return await use(claimed)
  } finally {
    await claimed.free()
  }
}
