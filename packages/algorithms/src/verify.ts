import type { Job, Result } from '@graphmill/engine'
import { type RunControl, UsageError } from '@graphmill/runtime'
import type { GraphInfo } from '@graphmill/shard-format'
import { algorithmOf } from './catalogue.js'
import { Check } from './shared/check.js'

const BYTES_PER_VERTEX = 64

function verifierOf(job: Job) {
  const algorithm = algorithmOf(job)
  if (!algorithm) throw new UsageError('Only built-in algorithms can be verified.')
  return algorithm.verifier
}

/** Checks a result serially, by another method than the engines use. Throws if it is wrong. */
export function verify(job: Job, result: Result, control?: RunControl): void {
  verifierOf(job).verify(new Check(job, result, control))
}

/** What `verify` holds beside the result. */
export const verificationBytes = (graph: GraphInfo, job: Job) =>
  verifierOf(job).bytes(graph, job.parameters) + BYTES_PER_VERTEX * graph.vertices
