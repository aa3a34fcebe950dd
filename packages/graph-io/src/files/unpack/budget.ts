import type { Team } from '@graphmill/runtime'
import { baselineMemory, MIB } from '@graphmill/runtime/internal'

/** A thread that decompresses, with its decoder and its garbage. */
export const THREAD_BYTES = 24 * MIB
const LARGEST_WINDOW_BYTES = 128 * MIB

export interface Budget {
  memoryBytes: number
  /** It waits meanwhile. */
  team: Team
}

/** How many files may be decompressed at once, whatever their windows. */
export function filesAtOnce({ memoryBytes, team: { threads } }: Budget): number {
  const affordable = (memoryBytes - baselineMemory(threads)) / (THREAD_BYTES + LARGEST_WINDOW_BYTES)
  return Math.max(1, Math.min(threads, Math.floor(affordable)))
}

/** How much may be copied between collections. Each byte leaves up to two behind, and the allocator keeps more. */
export const bearableGarbage = ({ memoryBytes, team }: Budget) =>
  (memoryBytes - baselineMemory(team.threads)) / 4
