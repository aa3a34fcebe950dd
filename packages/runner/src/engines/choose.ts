// Which engine runs a job, and why.

import { portableNeedsOf } from '@graphmill/algorithms/internal'
import type { Engine, EngineSettings, Estimate, Job } from '@graphmill/engine'
import { lackOfSpace, requireSpace } from '@graphmill/engine/internal'
import { ResourceError, UsageError } from '@graphmill/runtime'
import {
  formatBytes,
  joined,
  type Message,
  messageOf,
  option,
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
  /** What the process will hold beside the engine. */
  extraBytes: number
}

export interface Offer {
  entry: EngineEntry
  engine: Engine
  estimate: Estimate
  /** The whole process's. */
  memoryBytes: number
  /** What keeps it from the job. */
  obstacle?: string
  /** Says so if the cap makes it far slower than it need be. */
  capWarning(): Message | undefined
}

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

/** With `untilSettled`, none after the first that fits. */
export async function offersFor(
  { store, job, options, resources, extraBytes }: Tender,
  { untilSettled = false } = {},
): Promise<Offer[]> {
  const budget = resources.memoryBytes
  const settings: EngineSettings = {
    ...resources,
    codec: (options.engine ?? AUTO) === AUTO ? AUTO : undefined,
    ...engineSettingsOf(options),
    memoryBytes: budget - extraBytes,
  }
  function obstacleTo(estimate: Estimate, memoryBytes: number): string | undefined {
    if (memoryBytes === Infinity) return 'cannot hold so large a graph'
    if (memoryBytes > budget) return `would need ${formatBytes(memoryBytes)}`
    const shortage = lackOfSpace(store, estimate, settings.scratch)
    return shortage && `would need ${formatBytes(shortage.neededBytes)} of disk space`
  }
  const offers: Offer[] = []
  for await (const { entry, engine } of candidatesFor(job, options)) {
    const estimate = engine.estimate(store.graph, job, settings)
    const memoryBytes = estimate.memoryBytes + extraBytes
    const obstacle = obstacleTo(estimate, memoryBytes)
    const effortWith = (capBytes: number) =>
      engine.estimate(store.graph, job, { ...settings, memoryBytes: capBytes - extraBytes })
        .effort ?? 0
    const capWarning = () =>
      estimate.effort ? tightCapWarning(engine.name, budget, effortWith) : undefined
    offers.push({ entry, engine, estimate, memoryBytes, obstacle, capWarning })
    if (untilSettled && !obstacle) break
  }
  return offers
}

export const fastestOf = (offers: Offer[]) => offers.find(({ obstacle }) => !obstacle)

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
  const chosen = fastestOf(offers)
  if (!chosen) throw refusal(tender, offers, fastestOf(await offersFor({ ...tender, options: {} })))
  if ((options.engine ?? AUTO) !== AUTO) return chosen
  const passedOver = offers
    .slice(0, offers.indexOf(chosen))
    .map(({ engine, obstacle }) => `; ${engine.name} ${obstacle}`)
  const choice = joined([chosen.engine.name, ...codecOf(chosen)], ' with ')
  const fit = `${formatBytes(chosen.memoryBytes)} of ${formatBytes(resources.memoryBytes)}`
  const why = say`Chose ${choice}, the fastest engine that fits (${fit})${passedOver.join('')}.`
  return { ...chosen, why }
}

/** Names the least that would do: disk space if memory is not what is short. */
function refusal({ store, job, resources }: Tender, offers: Offer[], wouldFit?: Offer): unknown {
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
    const needs = portableNeedsOf(job)
    if (!wouldFit && needs)
      return new ResourceError(say`${messageOf(error)} It runs from disk with ${needs}.`)
    if (!wouldFit) return error
    const isOther = offers.every((offer) => offer.engine !== wouldFit.engine)
    const changes = [
      ...(isOther ? [option('engine', wouldFit.engine.name)] : []),
      ...codecOf(wouldFit),
    ]
    const remedy = changes.length > 0 ? joined(changes, ' ') : "the engine's own settings"
    return new ResourceError(say`${messageOf(error)} It would fit with ${remedy}.`)
  }
  return new ResourceError(`${what} ${offers[0].obstacle}.`)
}
