import { tmpdir } from 'node:os'
import { resolve } from 'node:path'
import { Team, UsageError } from '@graphmill/runtime'
import {
  allowance,
  availableMemory,
  baselineMemory,
  countLoneWorker,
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
  const { memoryBytes, ...size } = allowance(capBytes, wanted)
  const team = new Team({ ...size, isDetached: true })
  const folder = new ScratchFolder(resolve(scratch ?? tmpdir()))
  const resources: Resources = { team, memoryBytes, scratch: folder.path }
  const holders = new RefCounted(async () => folder.remove())
  const release = holders.hold()
  let forgetWorker: (() => void) | undefined = countLoneWorker()
  return {
    resources,
    /** A result that is not in memory needs the folder, though not the threads. */
    hold: () => holders.hold(),
    free() {
      forgetWorker?.()
      forgetWorker = undefined
      return team.close().finally(release)
    },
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
