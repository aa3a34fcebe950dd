// Fitting work into a memory cap, and refusing what does not fit with an amount that does.

import { baselineDoubt, baselineMemory, limitInTheWay } from './baseline.js'
import { ResourceError } from './errors.js'
import { MIB } from './memory.js'
import { type Message, option, say } from './message.js'
import type { Team } from './team.js'
import { formatBytes } from './text.js'

/** The most threads, up to `wanted`, whose own weight leaves half of the budget for the work. */
export function affordableThreads(wanted: number, memoryBytes: number): number {
  let threads = wanted
  while (threads > 1 && baselineMemory(threads) > memoryBytes / 2) threads--
  return threads
}

interface Advice {
  /** What to advise, if later steps may need more than this one. */
  enoughBytes?: number
  /** A further sentence. */
  note?: Message
}

/** Refuses work that would take the process beyond its budget. */
export function requireMemory(
  what: Message,
  neededBytes: number,
  budgetBytes: number,
  { enoughBytes: ampleBytes = neededBytes, note }: Advice = {},
): void {
  if (neededBytes <= budgetBytes) return
  if (neededBytes === Infinity)
    throw new ResourceError(say`${what} cannot hold so large a graph.`, { enoughBytes: Infinity })
  const limit = limitInTheWay(ampleBytes)
  if (limit) throw limit.refusal(what, ampleBytes + limit.threadBytes - limit.bytes)
  const [needed, enough] = [neededBytes, ampleBytes].map((bytes) =>
    Math.ceil((bytes + baselineDoubt()) / MIB),
  )
  throw new ResourceError(
    say`${what} needs ${formatBytes(needed * MIB)} of memory, but has ${formatBytes(budgetBytes)}. Run it with ${option('memory', `${enough}M`)} or more, on a machine that has as much.${note ? say` ${note}` : ''}`,
    { enoughBytes: enough * MIB },
  )
}

/** What some work takes with so many threads, Node included. */
export type BytesWith = (threads: number) => number

/**
 * The most threads of a team's sizes with which work fits. A refusal names what the fewest need,
 * so more memory, which may bring more threads, never turns a yes into a no.
 */
export function requireThreads(
  team: Team,
  what: Message,
  bytesWith: BytesWith,
  budgetBytes: number,
  advice: Advice = {},
): number {
  const fits = (threads: number) => bytesWith(threads) <= budgetBytes
  const found = team.sizes.find(fits)
  if (found !== undefined) return found
  const fewest = Math.min(...team.sizes)
  let fewer = fewest - 1
  while (fewer > 0 && !fits(fewer)) fewer--
  const note = fewer > 0 ? say`It would fit with ${option('threads', fewer)}.` : advice.note
  requireMemory(what, bytesWith(fewest), budgetBytes, { ...advice, note })
  return fewest
}

/** Gives the team that many threads. */
export async function fitTeam(...given: Parameters<typeof requireThreads>): Promise<number> {
  const threads = requireThreads(...given)
  await given[0].resize(threads)
  return threads
}

/** Checks the steps of one command before any starts. Of those that lack memory, the neediest is reported. */
export async function requireAll(checks: (() => unknown)[]): Promise<void> {
  let worst: ResourceError | undefined
  for (const check of checks) {
    try {
      await check()
    } catch (error) {
      if (!(error instanceof ResourceError && error.enoughBytes)) throw error
      if (error.enoughBytes > (worst?.enoughBytes ?? 0)) worst = error
    }
  }
  if (worst) throw worst
}
