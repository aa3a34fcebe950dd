import { bishard } from '@graphmill/bishard'
import type { Engine, EngineSettings, Job } from '@graphmill/engine'
import { ligra } from '@graphmill/ligra'
import { psw } from '@graphmill/psw'
import { ResourceError, requireMemory, UsageError } from '@graphmill/runtime'
import type { GraphInfo } from '@graphmill/shard-format'

/** Fastest first. */
export const ENGINES: Engine[] = [ligra, psw, bishard]
const PARTITIONED = [psw, bishard]
export const AUTO = 'auto'

export interface EngineRequest {
  /** An engine's name, or `auto`. */
  wanted: string
  settings: EngineSettings & { memoryBytes: number }
  /** What the command itself will hold beside the engine. */
  extraBytes: number
}

const namesOf = (engines: Engine[]) => engines.map((engine) => engine.name).join(', ')

/** The wanted engines that can run a job. It needs no graph, so a wrong choice costs no import. */
export function candidatesFor(job: Job, wanted: string, partitions: number | undefined): Engine[] {
  const able = ENGINES.filter((engine) => engine.supports(job))
  const named = able.filter((engine) => wanted === AUTO || engine.name === wanted)
  if (named.length === 0)
    throw new UsageError(
      `${job.algorithm} does not run on ${wanted}. Pass --engine with one of: ${namesOf(able)}.`,
    )
  const candidates = named.filter(
    (engine) => partitions === undefined || PARTITIONED.includes(engine),
  )
  if (candidates.length > 0) return candidates
  throw new UsageError(`--partitions applies to ${namesOf(PARTITIONED)}, not to ${namesOf(named)}.`)
}

/** The fastest of the wanted engines that can run the job within the budget. */
export function chooseEngine(
  graph: GraphInfo,
  job: Job,
  { wanted, settings, extraBytes }: EngineRequest,
): Engine {
  const candidates = candidatesFor(job, wanted, settings.partitions)
  const estimate = (engine: Engine) =>
    engine.estimate(graph, job, { ...settings, memoryBytes: settings.memoryBytes - extraBytes })
  const need = (engine: Engine) => estimate(engine).memoryBytes + extraBytes
  const fits = (engine: Engine) => need(engine) <= settings.memoryBytes
  const chosen = candidates.find(fits) ?? candidates.sort((a, b) => need(a) - need(b))[0]
  const { reason } = estimate(chosen)
  try {
    requireMemory(
      `${job.algorithm} on the ${chosen.name} engine${reason ? `, ${reason},` : ''}`,
      need(chosen),
      settings.memoryBytes,
    )
  } catch (error) {
    const other = ENGINES.find((engine) => engine.supports(job) && fits(engine))
    throw other
      ? new ResourceError(`${Object(error).message} It would fit with --engine ${other.name}.`)
      : error
  }
  return chosen
}
