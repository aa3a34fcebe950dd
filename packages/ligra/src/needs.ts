// What each job loads and allocates.

import {
  type AlgorithmName,
  listsAlong,
  parametersOf,
  portableRules,
} from '@graphmill/algorithms/internal'
import { type Codec, type Job, ModeCounter, type PortableTraits } from '@graphmill/engine/internal'
import {
  arcCount,
  type EdgeDirection,
  type FileName,
  type GraphInfo,
} from '@graphmill/shard-format/internal'
import { type Coding, mostCodedBytes } from './codecs/compress.js'
import { routerBytes } from './router.js'
import { likelyRounds, mostTileBytes, repaysTiles } from './tiles.js'
import type { Tuning } from './tuning.js'

/** Two subsets, each a list and a bitmap. */
const SUBSET_BYTES = 2 * (4 + 1 / 8)
/** The buckets of delta-stepping live on the heap: a few entries for each vertex. */
const BUCKET_BYTES = 32
/** A list of vertices on the heap. */
const STACK_BYTES = 8
/** A guess; a user's program is stopped when it allocates beyond the budget. */
const PROGRAM_BYTES = 16 + SUBSET_BYTES
const BOTH: EdgeDirection[] = ['out', 'in']

export interface Needs {
  files: FileName[]
  coding: Coding | undefined
  /** What the run allocates. */
  workingBytes: number
  /** The most that it takes for tiles and heads, if the memory is there. */
  cacheBytes: number
}

interface Usage {
  targets?: EdgeDirection[]
  weights?: boolean
  ranks?: boolean
  perVertex: number
  other?: number
  /** How many `Neighbours` it makes. */
  readers?: number
  /** The lists that it passes over with `edgeReduce`, if it may cut them into tiles. */
  reduced?: EdgeDirection
  /** How many lists it pulls along with an operator that stops early. */
  pulled?: number
}

const triangleUsage = (graph: GraphInfo, _: Job, threads: number) => ({
  perVertex: 20 + 12 * threads,
  other: 4 * (graph.edges + graph.degrees.out.max + graph.degrees.in.max),
  readers: 2,
})

const USAGE: Record<
  AlgorithmName,
  (graph: GraphInfo, job: Job, threads: number, tuning: Tuning) => Usage
> = {
  bfs: ({ directed }, job) => ({
    perVertex: 9 + 1 / 8 + SUBSET_BYTES,
    pulled: listsAlong(parametersOf(job, 'bfs').direction, directed).length,
  }),
  sssp: (_graph, _job, threads) => ({
    weights: true,
    perVertex: 17 + threads + SUBSET_BYTES + BUCKET_BYTES,
  }),
  pagerank(graph, job, _, tuning) {
    const isLong = repaysTiles(graph, tuning, likelyRounds(parametersOf(job, 'pagerank')))
    const weights = parametersOf(job, 'pagerank').weighted && graph.weights !== undefined
    return {
      targets: weights ? BOTH : listsAlong('in', graph.directed),
      weights,
      perVertex: (weights ? 32 : 24) + SUBSET_BYTES / 2,
      reduced: weights || !isLong ? undefined : 'in',
    }
  },
  wcc: () => ({ ranks: true, perVertex: 20, readers: 1 }),
  cdlp: ({ degrees }, _, threads) => ({
    ranks: true,
    perVertex: 8 + 4 * threads,
    readers: 1,
    other: 4 * threads * (degrees.out.max + degrees.in.max),
  }),
  lcc: triangleUsage,
  triangles: triangleUsage,
  scc: ({ directed }) => ({
    ranks: true,
    perVertex: directed ? 41 + SUBSET_BYTES + STACK_BYTES : 20,
    readers: 1,
  }),
  kcore: ({ directed }) => ({
    perVertex: 12 + STACK_BYTES + (directed ? 4 + STACK_BYTES : 1.5 * SUBSET_BYTES),
    readers: 1,
  }),
  betweenness(graph, job, threads) {
    const weights = parametersOf(job, 'betweenness').weighted && graph.weights !== undefined
    const byLevels = job.source !== undefined && !weights
    return {
      targets: byLevels ? BOTH : ['out'],
      weights,
      ranks: true,
      // Counts that overflow need the searches as well.
      perVertex: (byLevels ? 38 + SUBSET_BYTES : 0) + threads * 41,
      readers: 2,
    }
  },
  bcc: () => ({ ranks: true, perVertex: 57 + SUBSET_BYTES, readers: 2 }),
  'pagerank-delta'(graph, job) {
    const weights = parametersOf(job, 'pagerank').weighted && graph.weights !== undefined
    return {
      weights,
      perVertex: (weights ? 32 : 24) + SUBSET_BYTES,
      reduced: weights ? undefined : 'in',
    }
  },
  eccentricity: () => ({ ranks: true, perVertex: 61 + 1.5 * SUBSET_BYTES, readers: 1 }),
  mis: () => ({ ranks: true, perVertex: 13 + STACK_BYTES, readers: 1 }),
  'set-cover': () => ({
    targets: ['out'],
    ranks: true,
    perVertex: 13 + 2 * STACK_BYTES,
    readers: 1,
  }),
  'local-cluster': ({ vertices }, job, threads) => ({
    ranks: true,
    perVertex: 9 + SUBSET_BYTES,
    other:
      160 * (threads + 1) * Math.min(vertices, 1 / parametersOf(job, 'local-cluster').tolerance),
    readers: 1,
  }),
  leiden: (graph, job, threads) => ({
    weights: parametersOf(job, 'leiden').weighted,
    ranks: true,
    perVertex: 120 + 12 * threads,
    other: 16 * graph.edges,
    readers: 1,
  }),
  cf: (_, job) => ({
    weights: true,
    ranks: true,
    perVertex: 16 * (parametersOf(job, 'cf').factors + 1),
    readers: 1,
  }),
}

function portableUsage(graph: GraphInfo, traits: PortableTraits, threads: number): Usage {
  const { degrees } = graph
  const { isMode, everyRound, direction } = traits
  const lists = listsAlong(direction, graph.directed, true)
  const reduced =
    everyRound && !isMode && !graph.weights && lists.length === 1 ? lists[0] : undefined
  const other = isMode ? threads * ModeCounter.bytesFor(degrees.out.max + degrees.in.max) : 0
  return {
    weights: true,
    ranks: true,
    perVertex: 40 + 1.5 * SUBSET_BYTES,
    other,
    reduced,
    readers: Number(isMode),
  }
}

function usageOf(graph: GraphInfo, job: Job, threads: number, tuning: Tuning): Usage {
  const { program, offers } = job
  const traits = program
    ? !offers?.ligra && offers?.portable
    : tuning.portable && portableRules(job, graph)?.traits
  if (traits) return portableUsage(graph, traits, threads)
  if (program)
    return {
      weights: true,
      ranks: true,
      perVertex: PROGRAM_BYTES,
      pulled: graph.weights ? 0 : 1,
      reduced: graph.weights ? undefined : 'in',
    }
  return USAGE[job.algorithm as AlgorithmName](graph, job, threads, tuning)
}

export function needsOf(
  graph: GraphInfo,
  job: Job,
  threads: number,
  tuning: Tuning,
  codec: Codec,
): Needs {
  const coding = codec === 'raw' ? undefined : { codec, chunkEdges: tuning.chunkEdges }
  const usage = usageOf(graph, job, threads, tuning)
  const files: FileName[] = usage.ranks && graph.order !== 'input' ? ['order.ranks'] : []
  for (const direction of listsAlong('both', graph.directed)) {
    files.push(`${direction}.offsets`)
    if (!(usage.targets ?? BOTH).includes(direction)) continue
    files.push(`${direction}.targets`)
    if (usage.weights && graph.weights) files.push(`${direction}.weights`)
  }
  const longest = Math.min(2 * graph.vertices, graph.degrees.out.max + graph.degrees.in.max)
  const readerBytes =
    threads * (usage.readers ?? 0) * longest * ((coding ? 4 : 0) + (graph.directed ? 12 : 0))
  const tileBytes =
    usage.reduced && !coding ? mostTileBytes(graph, usage.reduced, tuning, threads) : 0
  const headBytes = graph.order === 'degree' ? 4 * (usage.pulled ?? 0) * graph.vertices : 0
  return {
    files,
    coding,
    cacheBytes: tileBytes + headBytes,
    workingBytes: Math.ceil(
      usage.perVertex * (graph.vertices + 32) +
        (usage.other ?? 0) +
        readerBytes +
        routerBytes(graph, threads, tuning),
    ),
  }
}

/** At most. Offsets take half of their size on disk. */
export function loadedBytes(
  graph: GraphInfo,
  { files, coding }: Pick<Needs, 'files' | 'coding'>,
): number {
  let bytes = 0
  for (const name of files) {
    const [direction, part] = name.split('.')
    if (part === 'targets')
      bytes += coding
        ? mostCodedBytes(graph, direction as EdgeDirection, coding)
        : 4 * arcCount(graph)
    else if (part === 'weights') bytes += 8 * arcCount(graph)
    else bytes += 4 * (graph.vertices + 1)
  }
  return bytes
}
