// Whether a job can run in memory, and under which codec.

import { isAlgorithm } from '@graphmill/algorithms/internal'
import { CODECS, type EngineSettings, type Job } from '@graphmill/engine/internal'
import { baselineMemory, MIB, UsageError } from '@graphmill/runtime/internal'
import { arcCount, type FileName, type GraphInfo } from '@graphmill/shard-format/internal'
import { MAX_CODED_BYTES } from './codecs/compress.js'
import { loadedBytes, type Needs, needsOf } from './needs.js'
import type { Tuning } from './tuning.js'

/** Programs keep vertices in signed arrays, with -1 for none. */
export const MAX_VERTICES = 2 ** 31 - 64
/** The longest typed array that Node 20 allows. */
export const MAX_ARCS = 2 ** 32 - 1
/** For ranking a result and writing it out. */
const RESULT_BYTES = 40 * MIB

export function supports({ program, offers, algorithm }: Job): boolean {
  if (program === undefined) return isAlgorithm(algorithm)
  return !offers || offers.ligra === true || offers.portable !== undefined
}

export const isTooLarge = (graph: GraphInfo) =>
  graph.vertices > MAX_VERTICES || arcCount(graph) > MAX_ARCS

function peakBytes(graph: GraphInfo, needs: Needs, threads: number): number {
  const isTooLong = (name: FileName) =>
    name.endsWith('.targets') &&
    loadedBytes(graph, { ...needs, files: [name] }) > MAX_CODED_BYTES + 4 * graph.vertices
  if (isTooLarge(graph) || (needs.coding && needs.files.some(isTooLong))) return Infinity
  return baselineMemory(threads) + RESULT_BYTES + loadedBytes(graph, needs) + needs.workingBytes
}

/** With the codec that is named, or the first that fits, or else the one that needs least. */
export function planFor(
  graph: GraphInfo,
  job: Job,
  settings: EngineSettings & { memoryBytes: number },
  tuning: Tuning,
) {
  const { team, memoryBytes, codec: wanted = 'raw' } = settings
  const plans = CODECS.filter((codec) => wanted === codec || wanted === 'auto').map((codec) => {
    const needs = needsOf(graph, job, team.threads, tuning, codec)
    return { codec, needs, leastBytes: peakBytes(graph, needs, team.threads) }
  })
  if (plans.length === 0) throw new UsageError(`--codec must be one of ${CODECS.join(', ')}.`)
  return (
    plans.find(({ leastBytes }) => leastBytes <= memoryBytes) ??
    plans.reduce((best, plan) => (plan.leastBytes < best.leastBytes ? plan : best))
  )
}
