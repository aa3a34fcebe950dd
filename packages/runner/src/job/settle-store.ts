// Whether a graph that was imported into memory may stay there for a job.

import type { TemporaryStore } from '@graphmill/graph-io/internal'
import type { Tender } from '../engines/choose.js'
import { allowedBy, engineSettingsOf } from '../engines/options.js'

/** Earlier jobs' working arrays lie beside the store's files, and go only with them. */
const ROOM_PER_HELD_BYTE = 3
/** What a user's program will allocate is not known, so the store must be a small part of the budget. */
const ROOM_FOR_PROGRAMS = 16

/** It may only if the fastest engine has all that it could use beside it, so holding it never changes the choice of engine. */
export async function mayStayInMemory(
  temporary: TemporaryStore,
  { store, job, options, resources, extraBytes }: Tender,
): Promise<boolean> {
  const [first] = allowedBy(options)
  const engine = await first.load()
  if (first.worksIn !== 'memory' || !engine.supports(job)) return false
  const team = resources.team.resized(resources.team.sizes[0])
  const unbounded = { ...resources, team, ...engineSettingsOf(options), memoryBytes: Infinity }
  const neededBytes = engine.estimate(store.graph, job, unbounded).memoryBytes + extraBytes(team)
  const room = job.program ? ROOM_FOR_PROGRAMS : ROOM_PER_HELD_BYTE
  const fits = () => neededBytes + room * temporary.heldBytes <= resources.memoryBytes
  if (!fits()) await temporary.collectGarbage()
  return fits()
}
