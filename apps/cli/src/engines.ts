// Which engine runs a job, and why.

import {
  type Codec,
  type Engine,
  type EngineSettings,
  type Estimate,
  type Job,
  lackOfSpace,
  looksDeep,
  requireSpace,
  STRATEGIES,
} from '@graphmill/engine/internal'
import { formatBytes, ResourceError, requireMemory, UsageError } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format/internal'

/** Fastest first. Each is loaded when it is needed: all five take as long as a small job does. */
const LOADERS = {
  ligra: async () => (await import('@graphmill/ligra')).ligra,
  vpart: async () => (await import('@graphmill/vpart')).vpart,
  psw: async () => (await import('@graphmill/psw')).psw,
  bishard: async () => (await import('@graphmill/bishard')).bishard,
  graphslice: async () => (await import('@graphmill/graphslice')).graphslice,
}

export type EngineName = keyof typeof LOADERS
export const ENGINE_NAMES = Object.keys(LOADERS) as EngineName[]
export const AUTO = 'auto'

/** The flags that only some engines take. Giving one narrows `auto` to those. */
const TAKEN_BY = {
  codec: ['ligra'],
  partitions: ['vpart', 'psw', 'bishard'],
  strategy: ['vpart', 'graphslice'],
  workers: ['graphslice'],
  transport: ['graphslice'],
  degreeThreshold: ['graphslice'],
  hash: ['graphslice'],
  slices: ['graphslice'],
  checkpoint: ['vpart', 'psw', 'bishard', 'graphslice'],
  stream: ['psw'],
  commit: ['psw'],
} satisfies Record<string, EngineName[]>

type Narrowing = keyof typeof TAKEN_BY

export interface EngineFlags
  extends Pick<EngineSettings, Exclude<Narrowing, 'checkpoint' | 'stream'>> {
  /** An engine's name, or `auto`. */
  engine: string
  stream?: string
  checkpoint?: string
  checkpointEvery?: number
  resume?: boolean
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
  codec?: Codec
  /** One line, unless the user named the engine. */
  why?: string
}

interface Offer {
  engine: Engine
  estimate: Estimate
  memoryBytes: number
  /** What keeps it from the job. */
  obstacle?: string
}

const withCodec = ({ estimate: { codec = 'raw' } }: Offer) =>
  codec === 'raw' ? '' : ` with --codec ${codec}`

const namesOf = (engines: string[]) => engines.join(', ')

export function engineSettingsOf(flags: EngineFlags): Pick<EngineSettings, Narrowing> {
  const { checkpoint: folder, checkpointEvery: every, resume } = flags
  if (folder === undefined && (every !== undefined || resume))
    throw new UsageError(
      `--${resume ? 'resume' : 'checkpoint-every'} needs --checkpoint, the folder of the checkpoints.`,
    )
  const given = Object.fromEntries(
    Object.keys(TAKEN_BY).map((name) => [name, flags[name as Narrowing]]),
  )
  return {
    ...given,
    stream: undefined,
    checkpoint: folder === undefined ? undefined : { folder, every, resume },
  }
}

/** Those among some engines that the flags leave. */
export function allowedBy(flags: EngineFlags, engines = ENGINE_NAMES): EngineName[] {
  let allowed = engines.filter((engine) => flags.engine === AUTO || engine === flags.engine)
  for (const [name, all] of Object.entries<EngineName[]>(TAKEN_BY)) {
    const value = flags[name as Narrowing]
    if (value === undefined) continue
    const hasStrategy = (engine: EngineName) => Object(STRATEGIES)[engine].includes(value)
    const takers = name === 'strategy' ? all.filter(hasStrategy) : all
    const flag =
      name === 'strategy'
        ? `strategy ${value}`
        : name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)
    if (!allowed.some((engine) => takers.includes(engine)))
      throw new UsageError(`--${flag} applies to ${namesOf(takers)}, not to ${namesOf(allowed)}.`)
    allowed = allowed.filter((engine) => takers.includes(engine))
  }
  return allowed
}

/** The wanted engines that can run a job: at least one, or an error. */
async function* candidatesFor(job: Job, flags: EngineFlags): AsyncGenerator<Engine> {
  let found = 0
  for (const name of allowedBy(flags)) {
    const engine = await LOADERS[name]()
    if (!engine.supports(job)) continue
    found++
    yield engine
  }
  if (found > 0) return
  const able: EngineName[] = []
  for (const name of ENGINE_NAMES) if ((await LOADERS[name]()).supports(job)) able.push(name)
  // It names the flag that rules the able ones out.
  if (flags.engine === AUTO) allowedBy(flags, able)
  throw new UsageError(
    `${job.algorithm} does not run on ${flags.engine}. Pass --engine with one of: ${namesOf(able)}.`,
  )
}

/** The engine that a job most likely runs on. */
export const firstEngineFor = (flags: EngineFlags) => LOADERS[allowedBy(flags)[0]]()

/** It needs no graph, so a wrong choice costs no import. */
export async function requireEngineFor(job: Job, flags: EngineFlags): Promise<void> {
  await candidatesFor(job, flags).next()
}

/** With `untilSettled`, none after one that is sure to be chosen. */
export async function offersFor(
  store: StoreReader,
  job: Job,
  { flags, settings, extraBytes }: EngineRequest,
  { untilSettled = false } = {},
): Promise<Offer[]> {
  const budget = settings.memoryBytes
  const codec = flags.codec ?? (flags.engine === AUTO ? AUTO : undefined)
  function offerOf(engine: Engine): Offer {
    const estimate = engine.estimate(store.graph, job, {
      ...settings,
      codec,
      memoryBytes: budget - extraBytes,
    })
    const memoryBytes = estimate.memoryBytes + extraBytes
    const shortage = lackOfSpace(store, estimate, settings.scratch)
    const offer = { engine, estimate, memoryBytes }
    if (memoryBytes === Infinity) return { ...offer, obstacle: 'cannot hold so large a graph' }
    if (memoryBytes > budget)
      return { ...offer, obstacle: `would need ${formatBytes(memoryBytes)}` }
    return {
      ...offer,
      obstacle: shortage && `would need ${formatBytes(shortage.neededBytes)} of disk space`,
    }
  }
  const offers: Offer[] = []
  for await (const engine of candidatesFor(job, flags)) {
    const offer = offerOf(engine)
    offers.push(offer)
    const isFirstToFit = offers.find(({ obstacle }) => !obstacle) === offer
    if (untilSettled && isFirstToFit && !offer.estimate.isSlowWhenDeep) break
  }
  return offers
}

export function fastestOf(store: StoreReader, offers: Offer[]): Offer | undefined {
  const fitting = offers.filter(({ obstacle }) => !obstacle)
  const forDepth =
    fitting[0]?.estimate.isSlowWhenDeep && fitting.find(({ engine }) => engine.name === 'psw')
  return forDepth && looksDeep(store) ? forDepth : fitting[0]
}

/** The fastest of the wanted engines that has the memory and the disk space for the job. */
export async function chooseEngine(
  store: StoreReader,
  job: Job,
  request: EngineRequest,
): Promise<Choice> {
  const offers = await offersFor(store, job, request, { untilSettled: true })
  const chosen = fastestOf(store, offers)
  if (!chosen) {
    const settings = { ...request.settings, ...engineSettingsOf({ engine: AUTO }) }
    const other = fastestOf(
      store,
      await offersFor(store, job, { ...request, settings, flags: { engine: AUTO } }),
    )
    throw refusal(store, job, request.settings, offers, other)
  }
  const {
    engine,
    memoryBytes,
    estimate: { codec },
  } = chosen
  if (request.flags.engine !== AUTO) return { engine, memoryBytes, codec }
  const passedOver = offers
    .slice(0, offers.indexOf(chosen))
    .map((offer) => `; ${offer.engine.name} ${offer.obstacle ?? 'is slow on a graph this deep'}`)
  const fit = `${formatBytes(memoryBytes)} of ${formatBytes(request.settings.memoryBytes)}`
  const why = `Chose ${engine.name}${withCodec(chosen)}, the fastest engine that fits (${fit})${passedOver.join('')}.`
  return { engine, memoryBytes, codec, why }
}

/** Names the least that would do: disk space if memory is not what is short. */
function refusal(
  store: StoreReader,
  job: Job,
  { memoryBytes: budget, scratch }: EngineRequest['settings'],
  offers: Offer[],
  wouldFit: Offer | undefined,
): unknown {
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
    if (!wouldFit) return error
    const remedy = offers.some((offer) => offer.engine === wouldFit.engine)
      ? withCodec(wouldFit).trim() || "with the engine's own settings"
      : `with --engine ${wouldFit.engine.name}${withCodec(wouldFit).replace(' with', '')}`
    return new ResourceError(`${Object(error).message} It would fit ${remedy}.`)
  }
  return new ResourceError(`${what} ${offers[0].obstacle}.`)
}
