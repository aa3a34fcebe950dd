import type { Job, Result } from '@graphmill/engine'
import { type RunControl, UsageError } from '@graphmill/runtime'
import type { GraphInfo } from '@graphmill/shard-format'
import { algorithmOf } from './catalogue.js'
import { usesWeights } from './finished-search.js'
import type { SearchParameters } from './search/parameters.js'
import { Check } from './shared/check.js'
import { listsAlong } from './shared/parameters.js'
import { verifyParents } from './tracing/verify-parents.js'
import { verifyPaths } from './tracing/verify-paths.js'
import type { RankedPath } from './tracing/yen.js'

const BYTES_PER_VERTEX = 64

function verifierOf(job: Job) {
  const algorithm = algorithmOf(job)
  if (!algorithm) throw new UsageError('Only built-in algorithms can be verified.')
  return algorithm.verifier
}

/** Checks a result serially, by another method than the engines use. Throws if it is wrong. */
export function verify(job: Job, result: Result, control?: RunControl): void {
  const check = new Check<never>(job, result, control)
  verifierOf(job).verify(check)
  if (job.parameters.parents) verifyParents(check, listsOfSearch(check, false))
}

/** The same for the paths to a target, given that the distances are right. */
export function verifyShortestPaths(
  job: Job,
  result: Result,
  target: number,
  paths: RankedPath[],
  control?: RunControl,
): void {
  const check = new Check<SearchParameters>(job, result, control)
  verifyPaths(check, listsOfSearch(check, true), target, paths)
}

const listsOfSearch = (check: Check<SearchParameters>, backwards: boolean) =>
  listsAlong(check.parameters.direction, check.graph.directed, backwards).map((list) =>
    check.load(list, usesWeights(check.job, check.graph)),
  )

/** What those hold beside the result. Parents and paths each load the lists again. */
export const verificationBytes = (graph: GraphInfo, job: Job) =>
  (verifierOf(job).bytes(graph, job.parameters) + BYTES_PER_VERTEX * graph.vertices) *
  [true, job.parameters.parents, job.parameters.paths].filter(Boolean).length
