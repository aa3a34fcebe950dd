// An ALGORITHM argument is the name of a built-in, or the path of a user's module.

import { checkOptions, createJob, findVertex } from '@graphmill/algorithms'
import { type Job, ProgramModule } from '@graphmill/engine'
import { UsageError } from '@graphmill/runtime'
import type { StoreReader } from '@graphmill/shard-format'
import { candidatesFor } from './engines.js'
import type { RunFlags } from './run-options.js'

/** Checks the request before any file is read, and returns how to make the job once one is. */
export async function jobMaker(
  algorithm: string,
  flags: RunFlags,
): Promise<(store: StoreReader) => Job> {
  const { source, target, direction, damping, iterations, tolerance, weighted } = flags
  const options = { source, target, direction, damping, iterations, tolerance, weighted }
  if (!/[/\\]|\.[cm]?[jt]s$/.test(algorithm)) {
    candidatesFor({ algorithm, parameters: checkOptions(algorithm, options) }, flags)
    if (flags.param)
      throw new UsageError(
        `--param is for your own modules. See \`graphmill help run\` for the options of ${algorithm}.`,
      )
    return (store) => createJob(algorithm, options, store)
  }
  if (flags.verify || target !== undefined)
    throw new UsageError(
      `--${flags.verify ? 'verify' : 'target'} works with built-in algorithms only.`,
    )
  const module = await ProgramModule.load(algorithm)
  const given = Object.entries({ direction, damping, iterations, tolerance, weighted }).filter(
    ([, value]) => value !== undefined,
  )
  const parameters = module.parameters({ ...Object.fromEntries(given), ...flags.param })
  return (store) =>
    module.job(store.graph, {
      parameters,
      source: source === undefined ? undefined : findVertex(store, source, 'source'),
    })
}
