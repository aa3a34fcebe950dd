// What a job would load and allocate, going by its declaration, and under which codec it fits.

import { isAlgorithm, portableRules } from '@graphmill/algorithms/internal'
import type { EngineSettings, Job } from '@graphmill/engine'
import { CODECS, type Codec } from '@graphmill/engine/internal'
import { UsageError } from '@graphmill/runtime'
import {
  baselineMemory,
  MAX_HEAP_BYTES,
  MIB,
  mayCompile,
  option,
  say,
} from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { arcCount, type EdgeDirection, type FileName } from '@graphmill/shard-format/internal'
import { MAX_CODED_BYTES } from '../codecs/compress.js'
import { perVertex, several, together } from '../graph/arrays.js'
import type { Shape } from '../graph/graph-data.js'
import { filesFor, loadedBytes, type Wanted } from '../loading/files.js'
import { portableDeclaration } from '../portable/portable.js'
import type { Declaration } from '../programs/kernel.js'
import { mostTileBytes, repaysTiles } from '../reduction/tiles.js'
import { FRONTIERS } from '../traversal/edge-map.js'
import { firstNeighbourBytes } from '../traversal/first-neighbours.js'
import type { Tuning } from '../tuning.js'
import { kernelFor } from './built-ins.js'

/** Programs keep vertices in signed arrays, with -1 for none. */
export const MAX_VERTICES = 2 ** 31 - 64
/** The longest typed array that Node 20 allows. */
export const MAX_ARCS = 2 ** 32 - 1
/** For ranking a result and writing it out. */
const RESULT_BYTES = 40 * MIB
/** Leaves room for the gaps between the files. */
const MAX_COMPILED_BYTES = MAX_HEAP_BYTES.webassembly - MIB
const BOTH: EdgeDirection[] = ['out', 'in']

/** A guess at a user's program, which is stopped when it allocates beyond the budget. */
const PROGRAM: Declaration = {
  weights: true,
  ranks: true,
  run: together({ values: several(2, perVertex(Float64Array)), frontiers: FRONTIERS }),
  passes: { list: 'in' },
  pulledLists: 1,
}

export interface Plan extends Wanted {
  codec: Codec
  shape: Shape
  /** The whole process's peak, if it takes nothing that it can do without. */
  leastBytes: number
  /** The part of that which the run's arrays take. */
  workingBytes: number
  /** What a compiled kernel's arrays take of the lists' heap. Undefined for any other. */
  compiledBytes?: number
  /** For a copy of the result, if one is needed. */
  outputBytes?: number
  /** These speed it up where there is memory to spare: tiles at once, and the others from a second run on. */
  tileBytes: number
  firstNeighbourBytes: number
  laterFiles: FileName[]
}

export function supports({ program, offers, algorithm }: Job): boolean {
  if (program === undefined) return isAlgorithm(algorithm)
  return !offers || offers.ligra === true || offers.portable !== undefined
}

export const isTooLarge = (graph: GraphInfo) =>
  graph.vertices > MAX_VERTICES || arcCount(graph) > MAX_ARCS

function declarationOf(
  job: Job,
  info: GraphInfo,
  tuning: Tuning,
): Declaration & { compiled?: Declaration } {
  const { program, offers } = job
  const traits = program
    ? !offers?.ligra && offers?.portable
    : tuning.portable && portableRules(job, info)?.traits
  if (traits) return portableDeclaration(info, traits)
  return program ? PROGRAM : kernelFor(job, info)
}

function planUnder(codec: Codec, info: GraphInfo, job: Job, threads: number, tuning: Tuning): Plan {
  const coding = codec === 'raw' ? undefined : { codec, chunkEdges: tuning.chunkEdges }
  const kernel = declarationOf(job, info, tuning)
  const isCompilable =
    tuning.compiled !== false && !tuning.traversal && !coding && info.vertices > 0
  const compiled = isCompilable && mayCompile() ? kernel.compiled : undefined
  const { lists = BOTH, weights, ranks, run, valueBytes = 8, passes, ...hints } = compiled ?? kernel
  const isWeighted = weights === true && info.weights !== undefined
  const shape = { info, threads, tuning, isCoded: coding !== undefined, isWeighted }
  const files = filesFor(shape, lists, ranks)
  const listBytes = loadedBytes(info, { files, coding })
  const arrayBytes = run.bytes(shape)
  if (compiled && listBytes + arrayBytes > MAX_COMPILED_BYTES)
    return planUnder(codec, info, job, threads, { ...tuning, compiled: false })

  const mayTile = passes && repaysTiles(info, tuning, passes.count ?? Infinity)
  const tileBytes = mayTile ? mostTileBytes(shape, passes.list) : 0
  const workingBytes = Math.max(arrayBytes, tileBytes > 0 ? kernel.run.bytes(shape) : 0)
  const outputBytes = compiled || run.isKept ? valueBytes * info.vertices : undefined
  const isTooLong = (name: FileName) =>
    name.endsWith('.targets') &&
    loadedBytes(info, { files: [name], coding }) > MAX_CODED_BYTES + 4 * info.vertices
  const isImpossible = isTooLarge(info) || (coding && files.some(isTooLong))
  const ownBytes = baselineMemory(threads) + RESULT_BYTES
  return {
    codec,
    shape,
    files,
    coding,
    leastBytes: isImpossible ? Infinity : ownBytes + listBytes + workingBytes + (outputBytes ?? 0),
    workingBytes,
    compiledBytes: compiled && arrayBytes,
    outputBytes,
    tileBytes,
    firstNeighbourBytes: (hints.pulledLists ?? 0) * firstNeighbourBytes(shape),
    laterFiles: hints.gainsFromAllLists
      ? filesFor(shape, BOTH).filter((name) => !files.includes(name))
      : [],
  }
}

/** With the codec that is named, or the first that fits, or else the one that needs least. */
export function planFor(
  info: GraphInfo,
  job: Job,
  settings: EngineSettings & { memoryBytes: number },
  tuning: Tuning,
): Plan {
  const { team, memoryBytes, codec: wanted = 'raw' } = settings
  const plans = CODECS.filter((codec) => wanted === codec || wanted === 'auto').map((codec) =>
    planUnder(codec, info, job, team.threads, tuning),
  )
  if (plans.length === 0)
    throw new UsageError(say`${option('codec')} must be one of ${CODECS.join(', ')}.`)
  return (
    plans.find(({ leastBytes }) => leastBytes <= memoryBytes) ??
    plans.reduce((best, plan) => (plan.leastBytes < best.leastBytes ? plan : best))
  )
}

/** With as much of what speeds it up as the memory holds. */
export function peakBytes(plan: Plan, memoryBytes: number, runs = Infinity): number {
  const reverseBytes = loadedBytes(plan.shape.info, { ...plan, files: plan.laterFiles })
  const laterBytes = runs > 1 ? plan.firstNeighbourBytes + reverseBytes : 0
  return [plan.tileBytes, laterBytes].reduce(
    (sum, bytes) => (sum + bytes <= memoryBytes ? sum + bytes : sum),
    plan.leastBytes,
  )
}
