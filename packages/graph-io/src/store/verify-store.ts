import { discardTree } from '@graphmill/runtime/internal'
import { type GraphInfo, Store } from '@graphmill/shard-format'
import type { checkStore, StoreCheck } from '@graphmill/shard-format/internal'
import type { Resources } from '../base/resources.js'
import { taskOf } from '../base/tasks.js'

const CHECK_TASK = taskOf<typeof checkStore>('checkStore')

/** Reads every byte. Damage to the graph is a `StoreError`; damaged layouts are listed, and removed. */
export async function verifyStore(
  path: string,
  { team, signal, onProgress }: Resources,
): Promise<StoreCheck & { graph: GraphInfo }> {
  const store = Store.open(path)
  try {
    const found = await team.run(CHECK_TASK, store.handle, { signal, onProgress })
    for (const layout of found.damagedLayouts) discardTree(layout)
    return { ...found, graph: store.graph }
  } finally {
    store.close()
  }
}
