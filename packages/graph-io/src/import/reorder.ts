// Has the team write a store again in another vertex order.

import { baselineMemory, fitTeam, MIB } from '@graphmill/runtime/internal'
import {
  attributeBytes,
  type chooseNumbers,
  claimBuildMemory,
  type OrderChoice,
  reorderingBytes,
  type StoreContents,
  type StoreReader,
  type writeReordered,
} from '@graphmill/shard-format/internal'
import { isWorthCollecting, type Resources } from '../base/resources.js'
import { taskOf } from '../base/tasks.js'

const NUMBER_TASK = taskOf<typeof chooseNumbers>('chooseNumbers', 'part-tasks')
const WRITE_TASK = taskOf<typeof writeReordered>('writeReordered', 'part-tasks')
/** Windows on the lists, and the buffers of the files that are copied. */
const BUFFER_BYTES = 3 * MIB
/** With the least that a build takes. */
const THREAD_BYTES = BUFFER_BYTES + 11 * MIB

export async function reorderStore(
  store: StoreReader,
  order: OrderChoice,
  site: { folder: string; scratch: string },
  { team, memoryBytes, signal, onProgress }: Resources & { memoryBytes: number },
): Promise<StoreContents> {
  const { graph, handle } = store
  const control = { signal, onProgress }
  const heldBytes =
    store.bufferedBytes +
    (handle.held?.end ?? 0) +
    attributeBytes(store.attributes.length) +
    reorderingBytes(graph)
  const bytesWith = (threads: number) =>
    baselineMemory(threads) + threads * THREAD_BYTES + heldBytes
  const threads = await fitTeam(team, 'Ordering the vertices', bytesWith, memoryBytes)

  const room = { scratch: site.scratch, spareBytes: memoryBytes - bytesWith(threads) }
  const renumbering = await team.run(NUMBER_TASK, { store: handle, order, room }, control)
  if (isWorthCollecting(graph)) await team.reclaimMemory()
  const memory = claimBuildMemory({
    memoryBytes,
    threads,
    inputBytes: store.file('out.targets').bytes,
    heldBytes: heldBytes + threads * BUFFER_BYTES,
  })
  return team.run(
    WRITE_TASK,
    { ...renumbering, store: handle, site: { ...site, ...memory } },
    control,
  )
}
