// Which engine runs a job, and why.

import { portableNeedsOf } from '@graphmill/algorithms/internal'
import type { Engine, EngineSettings, Estimate, Job } from '@graphmill/engine'
import { lackOfSpace, requireSpace } from '@graphmill/engine/internal'
import { ResourceError, Team, UsageError } from '@graphmill/runtime'
import {
  formatBytes,
  joined,
  type Message,
  messageOf,
  option,
  plural,
  requireMemory,
  say,
} from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { ENGINES, type EngineEntry } from './list.js'
import { AUTO, allowedBy, type EngineOptions, engineSettingsOf, namesOf } from './options.js'
import { tightCapWarning } from './tight-cap.js'

/** A job, and what it may have. */
export interface Tender {
  store: StoreReader
  job: Job
  options: EngineOptions
  /** What an engine may use, whatever the options. */
  resources: EngineSettings & { memoryBytes: number }
  /** What the process will hold beside the engine, with a team of some size. */
  extraBytes(team: Team): number
}

export interface Offer {
  entry: EngineEntry
  engine: Engine
  estimate: Estimate
  threads: number
  /** The part of the memory that is not the engine's. */
  extraBytes: number
  /** The whole process's. */
  memoryBytes: number
  /** What keeps it from the job. */
  obstacle?: string
  /** Says so if the cap makes it far slower than it need be. */
  capWarning(): Message | undefined
}

const LEAST_SHARE_OF_THREADS = 1 / 4

const codecOf = ({ estimate: { codec = 'raw' } }: Offer) =>
  codec === 'raw' ? [] : [option('codec', codec)]

/** The wanted engines that can run a job: at least one, or an error. */
async function* candidatesFor(job: Job, options: EngineOptions) {
  let found = 0
  for (const entry of allowedBy(options)) {
    const engine = await entry.load()
    if (!engine.supports(job)) continue
    found++
    yield { entry, engine }
  }
  if (found > 0) return
  const able = await enginesFor(job)
  const needs = portableNeedsOf(job)
  if (needs) throw new UsageError(say`Outside ${namesOf(able)}, ${job.algorithm} needs ${needs}.`)
  // It names the option that rules the able ones out.
  if ((options.engine ?? AUTO) === AUTO) allowedBy(options, able)
  throw new UsageError(
    say`${job.algorithm} does not run on ${String(options.engine)}. Pass ${option('engine')} with one of: ${namesOf(able)}.`,
  )
}

/** All that can run a job. */
export async function enginesFor(job: Job): Promise<EngineEntry[]> {
  const able = []
  for (const entry of ENGINES) if ((await entry.load()).supports(job)) able.push(entry)
  return able
}

/** It needs no graph, so a wrong choice costs no import. */
export async function requireEngineFor(job: Job, options: EngineOptions): Promise<void> {
  await candidatesFor(job, options).next()
}

function offerOf(
  { store, job, options, resources, ...tender }: Tender,
  { entry, engine }: Pick<Offer, 'entry' | 'engine'>,
  threads: number,
): Offer {
  const budget = resources.memoryBytes
  const team = resources.team.resized(threads)
  const extraBytes = tender.extraBytes(team)
  const estimateWith = (capBytes: number) =>
    engine.estimate(store.graph, job, {
      ...resources,
      team,
      codec: (options.engine ?? AUTO) === AUTO ? AUTO : undefined,
      ...engineSettingsOf(options),
      memoryBytes: capBytes - extraBytes,
    })
  const estimate = estimateWith(budget)
  const memoryBytes = estimate.memoryBytes + extraBytes
  function obstacleOf(): string | undefined {
    if (memoryBytes === Infinity) return 'cannot hold so large a graph'
    if (memoryBytes > budget) return `would need ${formatBytes(memoryBytes)}`
    const shortage = lackOfSpace(store, estimate, resources.scratch)
    return shortage && `would need ${formatBytes(shortage.neededBytes)} of disk space`
  }
  const effortWith = (capBytes: number) => estimateWith(capBytes).effort ?? 0
  const capWarning = () =>
    estimate.effort ? tightCapWarning(engine.name, budget, effortWith) : undefined
  const obstacle = obstacleOf()
  return { entry, engine, estimate, threads, extraBytes, memoryBytes, obstacle, capWarning }
}

/** A faster engine is worth giving up threads for, but not nearly all of them. */
const isFirstChoice = ({ obstacle, threads }: Offer, { sizes }: Team) =>
  !obstacle && threads >= sizes[0] * LEAST_SHARE_OF_THREADS

/**
 * Each engine's, with the most threads that fit, or else with the fewest.
 * With `untilSettled`, none after the first that would be taken.
 */
export async function offersFor(tender: Tender, { untilSettled = false } = {}): Promise<Offer[]> {
  const { team } = tender.resources
  const offers: Offer[] = []
  for await (const candidate of candidatesFor(tender.job, tender.options)) {
    const [most, ...fewer] = team.sizes
    let offer = offerOf(tender, candidate, most)
    for (const threads of fewer) if (offer.obstacle) offer = offerOf(tender, candidate, threads)
    offers.push(offer)
    if (untilSettled && isFirstChoice(offer, team)) break
  }
  return offers
}

export const fastestOf = (offers: Offer[], team: Team) =>
  offers.find((offer) => isFirstChoice(offer, team)) ?? offers.find(({ obstacle }) => !obstacle)

/** Any other would refuse them, even if it has since become the fastest. */
async function engineOfCheckpoints({ job, options }: Tender) {
  const folder = engineSettingsOf(options).checkpoint?.folder
  if (folder === undefined || (options.engine ?? AUTO) !== AUTO) return undefined
  const { checkpointedEngine } = await import('@graphmill/engine/internal/checkpoints')
  const name = checkpointedEngine(folder, job)?.split(/[ ,]/)[0]
  return allowedBy(options).find((entry) => entry.name === name)?.name as EngineOptions['engine']
}

/** The fastest of the wanted engines that has the memory and the disk space, and why, unless the user named it. */
export async function chooseEngine(tender: Tender): Promise<Offer & { why?: Message }> {
  const { options, resources } = tender
  const engine = await engineOfCheckpoints(tender)
  if (engine) {
    const offer = await chooseEngine({ ...tender, options: { ...options, engine } })
    return { ...offer, why: `Chose ${engine}, which took the checkpoints.` }
  }
  const offers = await offersFor(tender, { untilSettled: true })
  const chosen = fastestOf(offers, resources.team)
  if (!chosen) throw await refusal(tender, offers)
  if ((options.engine ?? AUTO) !== AUTO) return chosen
  const passedOver = offers
    .slice(0, offers.indexOf(chosen))
    .map(
      ({ engine, obstacle, threads }) =>
        `; ${engine.name} ${obstacle ?? `would have only ${plural(threads, 'thread')}`}`,
    )
  const choice = joined([chosen.engine.name, ...codecOf(chosen)], ' with ')
  const fit = `${formatBytes(chosen.memoryBytes)} of ${formatBytes(resources.memoryBytes)}`
  const why = say`Chose ${choice}, the fastest engine that fits (${fit})${passedOver.join('')}.`
  return { ...chosen, why }
}

/** What else would make the job fit, if anything. */
async function remedyFor(tender: Tender, offers: Offer[]): Promise<Message | undefined> {
  const { job, resources } = tender
  const fastestFor = async (changes: Partial<Tender>) => {
    const changed = { ...tender, ...changes }
    return fastestOf(await offersFor(changed), changed.resources.team)
  }
  const team = new Team({ threads: resources.team.sizes[0], mayShrink: true })
  const onFewer = await fastestFor({ resources: { ...resources, team } })
  const wouldFit = await fastestFor({ options: {} })
  if (!wouldFit && onFewer) return say`It would fit with ${option('threads', onFewer.threads)}.`
  const needs = portableNeedsOf(job)
  if (!wouldFit) return needs && say`It runs from disk with ${needs}.`
  const isOther = offers.every((offer) => offer.engine !== wouldFit.engine)
  const changes = [
    ...(isOther ? [option('engine', wouldFit.engine.name)] : []),
    ...codecOf(wouldFit),
  ]
  return say`It would fit with ${changes.length > 0 ? joined(changes, ' ') : "the engine's own settings"}.`
}

/** Names the least that would do: disk space if memory is not what is short. */
async function refusal(tender: Tender, offers: Offer[]): Promise<unknown> {
  const { store, job, resources } = tender
  const { memoryBytes: budget, scratch } = resources
  const spaceOf = ({ estimate }: Offer) => lackOfSpace(store, estimate, scratch)?.neededBytes ?? 0
  const [{ engine, estimate, memoryBytes }] = offers.toSorted(
    (a, b) =>
      Math.max(a.memoryBytes, budget) - Math.max(b.memoryBytes, budget) || spaceOf(a) - spaceOf(b),
  )
  const what = `${job.algorithm} on the ${engine.name} engine`
  try {
    requireMemory(estimate.reason ? say`${what}, ${estimate.reason},` : what, memoryBytes, budget)
    requireSpace(what, store, estimate, scratch)
  } catch (error) {
    const remedy = await remedyFor(tender, offers)
    const { enoughBytes } = Object(error)
    return remedy ? new ResourceError(say`${messageOf(error)} ${remedy}`, { enoughBytes }) : error
  }
  return new ResourceError(`${what} ${offers[0].obstacle}.`)
}
