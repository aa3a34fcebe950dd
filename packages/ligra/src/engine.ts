import type { Engine } from '@graphmill/engine'
import { ResourceError } from '@graphmill/runtime'
import { availableMemory, formatCount } from '@graphmill/runtime/internal'
import { LIGRA_TASKS } from './loading/loaded-lists.js'
import { LoadedGraph } from './running/loaded-graph.js'
import { isTooLarge, MAX_ARCS, MAX_VERTICES, peakBytes, planFor, supports } from './running/plan.js'
import { DEFAULT_TUNING, type Tuning } from './tuning.js'

/** The in-memory engine, with other thresholds than the usual ones. */
export function createLigraEngine(given: Partial<Tuning> = {}): Engine {
  const tuning = { ...DEFAULT_TUNING, ...given }
  return {
    name: 'ligra',
    supports,
    warmUp: (team) => team.warmUp({ module: LIGRA_TASKS }),
    estimate(graph, job, { memoryBytes = availableMemory(), ...settings }) {
      const plan = planFor(graph, job, { ...settings, memoryBytes }, tuning)
      const { codec } = plan
      const reason = codec === 'raw' ? undefined : `with the codec ${codec}`
      return {
        memoryBytes: peakBytes(plan, memoryBytes, settings.runs),
        scratchBytes: 0,
        codec,
        reason,
      }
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
