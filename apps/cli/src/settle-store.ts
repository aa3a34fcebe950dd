// Whether a graph that was imported into memory may stay there for a job.

import type { Job } from '@graphmill/engine/internal'
import type { TemporaryStore } from '@graphmill/graph-io/internal'
import type { RunControl } from '@graphmill/runtime/internal'
import { allowedBy, type EngineRequest, offersFor } from './engines.js'

/** Earlier jobs' working arrays lie beside the store's files, and go only with them. */
const ROOM_PER_HELD_BYTE = 3
/** What a user's program will allocate is not known, so the store must be a small part of the budget. */
const ROOM_FOR_PROGRAMS = 16

async function fitsBeside(temporary: TemporaryStore, job: Job, request: EngineRequest) {
  const { flags, settings, extraBytes } = request
  if (allowedBy(flags)[0] !== 'ligra') return false
  const unbounded = { flags, extraBytes, settings: { ...settings, memoryBytes: Infinity } }
  const [offer] = await offersFor(temporary.store, job, unbounded, { untilSettled: true })
  const room = (job.program ? ROOM_FOR_PROGRAMS : ROOM_PER_HELD_BYTE) * temporary.heldBytes
  return offer.engine.name === 'ligra' && offer.memoryBytes + room <= settings.memoryBytes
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
