import type { Engine } from '@graphmill/engine/internal'
import { availableMemory, formatCount, ResourceError } from '@graphmill/runtime/internal'
import { LoadedGraph } from './loaded-graph.js'
import { LIGRA_TASKS } from './loaded-lists.js'
import { isTooLarge, MAX_ARCS, MAX_VERTICES, planFor, supports } from './plan.js'
import { DEFAULT_TUNING, type Tuning } from './tuning.js'

/** The in-memory engine, with other thresholds than the usual ones. */
export function createLigraEngine(given: Partial<Tuning> = {}): Engine {
  const tuning = { ...DEFAULT_TUNING, ...given }
  return {
    name: 'ligra',
    supports,
    warmUp: (team) => team.warmUp({ module: LIGRA_TASKS }),
    estimate(graph, job, { memoryBytes = availableMemory(), ...settings }) {
      const { codec, needs, leastBytes } = planFor(graph, job, { ...settings, memoryBytes }, tuning)
      const slack = Math.max(0, memoryBytes - leastBytes)
      const cacheBytes = needs.cacheBytes <= slack ? needs.cacheBytes : 0
      const reason = codec === 'raw' ? undefined : `with the codec ${codec}`
      return { memoryBytes: leastBytes + cacheBytes, scratchBytes: 0, codec, reason }
    },
    async prepare(store, settings) {
      if (isTooLarge(store.graph)) {
        throw new ResourceError(
          `The ligra engine holds up to ${formatCount(MAX_VERTICES)} vertices and ${formatCount(MAX_ARCS)} edges, counting an undirected edge twice. This graph is larger.`,
        )
      }
      return new LoadedGraph(store, settings, tuning)
    },
  }
}

/** The in-memory engine. */
export const ligra = createLigraEngine()
