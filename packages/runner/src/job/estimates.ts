import { ALGORITHMS, defaultsOf } from '@graphmill/algorithms/internal'
import { layoutsOf } from '@graphmill/engine/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { fastestOf, offersFor } from '../engines/choose.js'
import type { Resources } from './front-end.js'
import { topBytes } from './top.js'

/** By engine, and then by algorithm. */
export type Bytes = Record<string, Record<string, number>>

/** What the choice of an engine goes by, for each built-in with its defaults. */
export async function estimatesFor(store: StoreReader, resources: Resources) {
  const memoryBytes: Bytes = {}
  const diskBytes: Bytes = {}
  const auto: Record<string, string | null> = {}
  for (const [algorithm, definition] of Object.entries(ALGORITHMS)) {
    const job = { algorithm, parameters: defaultsOf(definition) }
    const extraBytes = () => topBytes(store.graph, job)
    const offers = await offersFor({ store, job, options: {}, resources, extraBytes })
    for (const { engine, estimate, memoryBytes: bytes } of offers) {
      memoryBytes[engine.name] = { ...memoryBytes[engine.name], [algorithm]: bytes }
      diskBytes[engine.name] = {
        ...diskBytes[engine.name],
        [algorithm]: layoutsOf(estimate).reduce(
          (sum, { bytes }) => sum + bytes,
          estimate.scratchBytes,
        ),
      }
    }
    auto[algorithm] = fastestOf(offers, resources.team)?.engine.name ?? null
  }
  return { memoryBytes, diskBytes, auto }
}
