import {
  availableMemory,
  baselineMemory,
  discardTree,
  fitTeam,
  MIB,
} from '@graphmill/runtime/internal'
import { type GraphInfo, Store } from '@graphmill/shard-format'
import type { checkStore, StoreCheck } from '@graphmill/shard-format/internal'
import type { Resources } from '../base/resources.js'
import { taskOf } from '../base/tasks.js'

const CHECK_TASK = taskOf<typeof checkStore>('checkStore')
/** The blocks that it is reading, and their tables of checksums. */
const THREAD_BYTES = 6 * MIB

/** Reads every byte. Damage to the graph is a `StoreError`; damaged layouts are listed, and removed. */
export async function verifyStore(
  path: string,
  { team, memoryBytes = availableMemory(), signal, onProgress }: Resources,
): Promise<StoreCheck & { graph: GraphInfo }> {
  const store = Store.open(path)
  try {
    const bytesWith = (threads: number) =>
      baselineMemory(threads) + threads * THREAD_BYTES + store.bufferedBytes
    await fitTeam(team, 'Checking', bytesWith, memoryBytes)
    const found = await team.run(CHECK_TASK, store.handle, { signal, onProgress })
    for (const layout of found.damagedLayouts) discardTree(layout)
    return { ...found, graph: store.graph }
  } finally {
    store.close()
  }
}
