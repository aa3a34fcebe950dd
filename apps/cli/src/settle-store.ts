// Whether a graph that was imported into memory may stay there for a job.

import type { Job } from '@graphmill/engine/internal'
import type { TemporaryStore } from '@graphmill/graph-io/internal'
import type { RunControl } from '@graphmill/runtime/internal'
import { type EngineRequest, firstEngineFor } from './engines.js'

/** Earlier jobs' working arrays lie beside the store's files, and go only with them. */
const ROOM_PER_HELD_BYTE = 3
/** What a user's program will allocate is not known, so the store must be a small part of the budget. */
const ROOM_FOR_PROGRAMS = 16

async function fitsBeside(temporary: TemporaryStore, job: Job, request: EngineRequest) {
  const { flags, settings, extraBytes } = request
  const engine = await firstEngineFor(flags)
  if (engine.name !== 'ligra' || !engine.supports(job)) return false
  const unbounded = { ...settings, codec: flags.codec, memoryBytes: Infinity }
  const { memoryBytes } = engine.estimate(temporary.store.graph, job, unbounded)
  const room = (job.program ? ROOM_FOR_PROGRAMS : ROOM_PER_HELD_BYTE) * temporary.heldBytes
  return memoryBytes + extraBytes + room <= settings.memoryBytes
}

/** It stays only if ligra has all that it could use beside it, so holding it never changes the choice of engine. */
export async function settleStore(
  temporary: TemporaryStore,
  job: Job,
  request: EngineRequest,
  { signal, onProgress }: RunControl,
  beforeMoving?: () => Promise<void>,
): Promise<void> {
  if (temporary.heldBytes === 0 || (await fitsBeside(temporary, job, request))) return
  await temporary.collectGarbage()
  if (await fitsBeside(temporary, job, request)) return
  await beforeMoving?.()
  await temporary.moveToDisk({ signal, onProgress })
}
