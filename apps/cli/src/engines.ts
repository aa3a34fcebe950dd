// Which engine runs a job, and why.

import { bishard } from '@graphmill/bishard'
import {
  type Engine,
  type EngineSettings,
  type Estimate,
  type Job,
  lackOfSpace,
  looksDeep,
  requireSpace,
} from '@graphmill/engine'
import { ligra } from '@graphmill/ligra'
import { psw } from '@graphmill/psw'
import { formatBytes, ResourceError, requireMemory, UsageError } from '@graphmill/runtime'
import type { StoreReader } from '@graphmill/shard-format'
import { vpart } from '@graphmill/vpart'

/** Fastest first. */
export const ENGINES: Engine[] = [ligra, vpart, psw, bishard]
export const AUTO = 'auto'

/** The flags that only some engines take. Giving one narrows `auto` to those. */
const TAKEN_BY = { partitions: [vpart, psw, bishard], strategy: [vpart] }

export type EngineFlags = Pick<EngineSettings, keyof typeof TAKEN_BY> & {
  /** An engine's name, or `auto`. */
  engine: string
}

export interface EngineRequest {
  flags: EngineFlags
  settings: EngineSettings & { memoryBytes: number }
  /** What the command itself will hold beside the engine. */
  extraBytes: number
}

export interface Choice {
  engine: Engine
  /** The whole process's. */
  memoryBytes: number
  /** One line, unless the user named the engine. */
  why?: string
}

interface Offer {
  engine: Engine
  estimate: Estimate
  memoryBytes: number
}

const namesOf = (engines: Engine[]) => engines.map((engine) => engine.name).join(', ')

/** The wanted engines that can run a job. It needs no graph, so a wrong choice costs no import. */
export function candidatesFor(job: Job, flags: EngineFlags): Engine[] {
  const able = ENGINES.filter((engine) => engine.supports(job))
  let candidates = able.filter((engine) => flags.engine === AUTO || engine.name === flags.engine)
  if (candidates.length === 0)
    throw new UsageError(
      `${job.algorithm} does not run on ${flags.engine}. Pass --engine with one of: ${namesOf(able)}.`,
    )
  for (const [flag, takers] of Object.entries(TAKEN_BY)) {
    if (flags[flag as keyof typeof TAKEN_BY] === undefined) continue
    if (!candidates.some((engine) => takers.includes(engine)))
      throw new UsageError(
        `--${flag} applies to ${namesOf(takers)}, not to ${namesOf(candidates)}.`,
      )
    candidates = candidates.filter((engine) => takers.includes(engine))
  }
  return candidates
}

/** The fastest of the wanted engines that has the memory and the disk space for the job. */
export function chooseEngine(store: StoreReader, job: Job, request: EngineRequest): Choice {
  const { flags, settings, extraBytes } = request
  const budget = settings.memoryBytes
  const offerOf = (engine: Engine): Offer => {
    const estimate = engine.estimate(store.graph, job, {
      ...settings,
      memoryBytes: budget - extraBytes,
    })
    return { engine, estimate, memoryBytes: estimate.memoryBytes + extraBytes }
  }
  const obstacleTo = ({ engine, estimate, memoryBytes }: Offer) => {
    if (memoryBytes === Infinity) return `${engine.name} cannot hold so large a graph`
    if (memoryBytes > budget) return `${engine.name} would need ${formatBytes(memoryBytes)}`
    const shortage = lackOfSpace(store, estimate, settings.scratch)
    return (
      shortage && `${engine.name} would need ${formatBytes(shortage.neededBytes)} of disk space`
    )
  }

  const offers = candidatesFor(job, flags).map(offerOf)
  const fitting = offers.filter((offer) => !obstacleTo(offer))
  if (fitting.length === 0) {
    const others = candidatesFor(job, { engine: AUTO }).map(offerOf)
    refuse(store, job, settings, offers, others.find((offer) => !obstacleTo(offer))?.engine)
  }
  const forDepth =
    fitting[0].estimate.isSlowWhenDeep && fitting.find(({ engine }) => engine === psw)
  const chosen = forDepth && looksDeep(store) ? forDepth : fitting[0]
  const { engine, memoryBytes } = chosen
  if (flags.engine !== AUTO) return { engine, memoryBytes }
  const passedOver = offers
    .slice(0, offers.indexOf(chosen))
    .map((offer) => obstacleTo(offer) ?? `${offer.engine.name} is slow on a graph this deep`)
  const fit = `${formatBytes(memoryBytes)} of ${formatBytes(budget)}`
  const why = `Chose ${engine.name}, the fastest engine that fits (${fit})${passedOver.map((each) => `; ${each}`).join('')}.`
  return { engine, memoryBytes, why }
}

/** Names the least that would do: disk space if memory is not what is short. */
function refuse(
  store: StoreReader,
  job: Job,
  { memoryBytes: budget, scratch }: EngineRequest['settings'],
  offers: Offer[],
  wouldFit: Engine | undefined,
): void {
  const spaceOf = ({ estimate }: Offer) => lackOfSpace(store, estimate, scratch)?.neededBytes ?? 0
  const [{ engine, estimate, memoryBytes }] = offers.toSorted(
    (a, b) =>
      Math.max(a.memoryBytes, budget) - Math.max(b.memoryBytes, budget) || spaceOf(a) - spaceOf(b),
  )
  const what = `${job.algorithm} on the ${engine.name} engine`
  try {
    requireMemory(estimate.reason ? `${what}, ${estimate.reason},` : what, memoryBytes, budget)
    requireSpace(what, store, estimate, scratch)
  } catch (error) {
    if (!wouldFit) throw error
    throw new ResourceError(`${Object(error).message} It would fit with --engine ${wouldFit.name}.`)
  }
}
