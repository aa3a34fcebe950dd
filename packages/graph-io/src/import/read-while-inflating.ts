// A large gzipped table is read as it is inflated, by a plan made from its start. That is a guess,
// which counts only if the whole file gives the same plan. Any fault is left for an ordinary reading
// to find and report.

import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { Progress } from '@graphmill/runtime'
import { MIB, removeTree, statOf, throwIfAborted } from '@graphmill/runtime/internal'
import { type Inflating, STANDARD_INPUT } from '../files/opener.js'
import { formatOf } from '../formats/detect.js'
import { planContext, planFormat } from './planning.js'
import type { EarlyRefusal } from './refuse-early.js'
import { hasAmpleRoom } from './require-space.js'
import { type Job, jobOf, type PlanOutcome, type Reading, runPlan } from './run-plan.js'

/** A guess, which only sizes what is reserved. */
const INFLATED_BYTES_PER_BYTE = 4
/** zlib's buffers, and those that wait for the collector. */
const INFLATING_BYTES = 32 * MIB

const endless = (job: Job): Job => ({
  ...job,
  parts: job.parts.map((part) => ({ ...part, input: { ...part.input, end: Infinity } })),
})

async function guess(name: string, reading: Reading, { start, arrival, packedBytes }: Inflating) {
  // Otherwise the import waits until its need of space is known.
  if (!hasAmpleRoom(packedBytes, reading)) return undefined
  const context = planContext(name, { ...reading, opener: reading.opener.seeingOnly(start) }, [])
  const format = await formatOf(context)
  if (!format.separator) return undefined
  const job = endless(jobOf(await planFormat(format, context), reading))
  if (job.parts[0].input.path !== start.path) return undefined
  const sizes = { inputBytes: INFLATED_BYTES_PER_BYTE * packedBytes, heldBytes: INFLATING_BYTES }
  const parts = [{ ...job.parts[0], arrival }]
  return { job, result: await runPlan({ ...job, parts }, reading, sizes) }
}

/** Opens the file. What it returns gives the outcome of a job, if that is known by then. */
export async function readWhileInflating(
  name: string,
  reading: Reading,
  early: EarlyRefusal,
): Promise<((job: Job) => Promise<PlanOutcome | undefined>) | undefined> {
  const { opener, options, site } = reading
  if (options.team.runsHere || options.vertices !== undefined) return undefined
  if (name !== STANDARD_INPUT && (statOf(name)?.isDirectory() ?? true)) return undefined
  const failure = new AbortController()
  const stop = () => failure.abort()
  let guessing: ReturnType<typeof guess> | undefined
  let isInflating = true
  const control = {
    signal: failure.signal,
    onProgress: (progress: Progress) => isInflating || options.onProgress?.(progress),
  }
  options.signal?.addEventListener('abort', stop)
  early.freeTeam = async () => {
    stop()
    await guessing
    early.freeTeam = undefined
  }
  try {
    await early.watching(name, 'edges', () =>
      opener.bytes(name, (inflating) => {
        const given = { ...reading, options: { ...options, ...control } }
        guessing = guess(name, given, inflating).catch(() => undefined)
      }),
    )
    isInflating = false
  } finally {
    early.freeTeam = undefined
    if (isInflating) stop()
    await guessing
    options.signal?.removeEventListener('abort', stop)
  }
  throwIfAborted(options.signal)
  if (!guessing) return undefined

  let guessed = await guessing
  guessing = undefined
  return async (job) => {
    if (
      guessed &&
      'built' in guessed.result.outcome &&
      isDeepStrictEqual(guessed.job, endless(job))
    )
      return guessed.result
    guessed = undefined
    for (const file of readdirSync(site.folder)) removeTree(join(site.folder, file))
    await options.team.reclaimMemory()
    return undefined
  }
}
