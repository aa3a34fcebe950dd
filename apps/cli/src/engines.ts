import type { Engine, EngineSettings, Job } from '@graphmill/engine'
import { ligra } from '@graphmill/ligra'
import { requireMemory, UsageError } from '@graphmill/runtime'
import type { GraphInfo } from '@graphmill/shard-format'

/** Fastest first. */
export const ENGINES: Engine[] = [ligra]
export const AUTO = 'auto'

export interface EngineRequest {
  /** An engine's name, or `auto`. */
  wanted: string
  settings: EngineSettings & { memoryBytes: number }
  /** What the command itself will hold beside the engine. */
  extraBytes: number
}

/** The fastest of the wanted engines that can run the job within the budget. */
export function chooseEngine(
  graph: GraphInfo,
  job: Job,
  { wanted, settings, extraBytes }: EngineRequest,
): Engine {
  const able = ENGINES.filter((engine) => engine.supports(job))
  const candidates = able.filter((engine) => wanted === AUTO || engine.name === wanted)
  if (candidates.length === 0) {
    throw new UsageError(
      `${job.algorithm} does not run on ${wanted}. Pass --engine with one of: ${able.map((engine) => engine.name).join(', ')}.`,
    )
  }
  const need = (engine: Engine) => engine.estimate(graph, job, settings).memoryBytes + extraBytes
  const chosen =
    candidates.find((engine) => need(engine) <= settings.memoryBytes) ??
    candidates.sort((a, b) => need(a) - need(b))[0]
  requireMemory(`${job.algorithm} on the ${chosen.name} engine`, need(chosen), settings.memoryBytes)
  return chosen
}
