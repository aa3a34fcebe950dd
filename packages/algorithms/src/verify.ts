import type { Job, Result } from '@graphmill/engine'
import { UsageError } from '@graphmill/runtime'
import { arcCount, type GraphInfo } from '@graphmill/shard-format'
import { type AlgorithmName, isAlgorithm } from './catalogue.js'
import { Check } from './verifiers/check.js'
import { verifyBfs, verifySssp } from './verifiers/distances.js'
import { verifyCdlp, verifyWcc } from './verifiers/labels.js'
import { verifyPagerank } from './verifiers/pagerank.js'
import { verifyLcc, verifyTriangles } from './verifiers/triangles.js'

const VERIFIERS: Record<AlgorithmName, (check: Check) => void> = {
  bfs: verifyBfs,
  sssp: verifySssp,
  pagerank: verifyPagerank,
  wcc: verifyWcc,
  cdlp: verifyCdlp,
  lcc: verifyLcc,
  triangles: verifyTriangles,
}

const BYTES_PER_VERTEX = 64

/** Checks a result serially, by another method than the engines use. Throws if it is wrong. */
export function verify(job: Job, result: Result): void {
  if (job.program || !isAlgorithm(job.algorithm))
    throw new UsageError('Only built-in algorithms can be verified.')
  VERIFIERS[job.algorithm](new Check(job, result))
}

/** What `verify` holds beside the result: its own copy of the graph. */
export function verificationBytes(graph: GraphInfo, { algorithm, parameters }: Job): number {
  const oneWay = algorithm === 'pagerank' || (parameters.direction ?? 'both') !== 'both'
  const readsWeights = graph.weights && (algorithm === 'sssp' || parameters.weighted)
  const lists = (graph.directed && !oneWay ? 2 : 1) * arcCount(graph) * (readsWeights ? 12 : 4)
  const oriented = algorithm === 'triangles' || algorithm === 'lcc' ? 4 * graph.edges : 0
  return lists + oriented + BYTES_PER_VERTEX * graph.vertices
}
