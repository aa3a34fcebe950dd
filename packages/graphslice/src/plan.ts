// How many workers a graph gets, and what they then take.

import { portableRules } from '@graphmill/algorithms/internal'
import type { EngineSettings, Estimate, Job } from '@graphmill/engine'
import { ownTraits, type View } from '@graphmill/engine/internal'
import { UsageError } from '@graphmill/runtime'
import {
  baselineMemory,
  checkOption,
  MAX_THREADS,
  MIB,
  option,
  plural,
  say,
  wholeNumber,
} from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { arcCount } from '@graphmill/shard-format/internal'
import { definition } from './definition.js'
import { joinedWorld } from './mpi/world.js'
import { VertexHeap } from './run/vertex-heap.js'
import { holdsDirectory } from './slice/directory.js'
import { bestThreshold } from './threshold.js'
import { countingBytes, countsTriangles } from './triangles/needs.js'
import { sidesOf, viewsOf } from './views.js'

/** The paper's figure. */
const ARCS_PER_WORKER = 2e6
/** For ranking a result and writing it out. */
const RESULT_BYTES = 40 * MIB
/** A worker's batches of arcs on their way, and the garbage that it lets gather. */
const WORKER_BYTES = 24 * MIB
/** The library, its buffers and koffi. */
const MPI_BYTES = 8 * MIB
/** A hash is never quite even. */
const IMBALANCE = 1.05

export interface Arrangement {
  workers: number
  isMpi: boolean
  /** Without one, it is chosen from the graph. */
  threshold: number | undefined
  combinesBeforeSending: boolean
}

export function arrangementOf(arcs: number, settings: EngineSettings): Arrangement {
  const {
    team,
    transport = 'threads',
    strategy = 'separator-combiner',
    degreeThreshold,
    workers: wanted,
  } = settings
  checkOption('transport', definition.commandOptions.transport.type, transport)
  checkOption('strategy', definition.options.strategy.type, strategy)
  checkOption('workers', wholeNumber(1, transport === 'mpi' ? Infinity : MAX_THREADS), wanted)
  checkOption('degreeThreshold', definition.options.degreeThreshold.type, degreeThreshold)
  const isBaseline = strategy === 'vertex-centric'
  if (isBaseline && degreeThreshold !== undefined)
    throw new UsageError(
      say`vertex-centric has no separators. Leave out ${option('degreeThreshold')}, or ${option('strategy')}.`,
    )

  const isMpi = transport === 'mpi'
  const bySize = Math.max(1, Math.min(team.threads, Math.ceil(arcs / ARCS_PER_WORKER)))
  const workers = isMpi ? joinedWorld().ranks : (wanted ?? bySize)
  if (wanted !== undefined && wanted !== workers)
    throw new UsageError(
      say`On MPI each rank is a worker, and the job has ${plural(workers, 'rank')}. Leave out ${option('workers')}.`,
    )
  return {
    workers,
    isMpi,
    threshold: isBaseline ? Infinity : degreeThreshold,
    combinesBeforeSending: !isBaseline,
  }
}

/** What a process takes before it has a slice. The caller's threads may be idle beside the workers. */
export function idleBytes({ workers, isMpi }: Arrangement, { team }: EngineSettings): number {
  if (isMpi) return baselineMemory(team.threads) + MPI_BYTES
  const hasBoth = team.threads !== workers && team.threads > 1
  return baselineMemory(hasBoth ? team.threads + (workers > 1 ? workers : 0) : workers)
}

/** Over all workers. Counts that depend on the hash are bounds from the histogram of degrees. */
function countsOf(graph: GraphInfo, sides: ('out' | 'in')[], workers: number, threshold: number) {
  const arcs = sides.length * arcCount(graph)
  let [posts, lowArcs] = [0, 0]
  for (const side of sides) {
    for (const [bin, vertices] of graph.degrees[side].histogram.entries()) {
      const highest = 2 ** bin - 1
      if (sides.length * highest > threshold) posts += vertices * Math.min(workers, highest)
      if (2 ** (bin - 1) <= threshold) lowArcs += vertices * Math.min(threshold, highest)
    }
  }
  const remoteShare = (workers - 1) / workers
  posts = Math.min(posts, arcs, workers * graph.vertices)
  // A vertex is a hub or it is not, though the histogram may count it as both.
  const perVertex = Math.max(workers, Math.min(threshold, arcs) * remoteShare)
  const ghosts = Math.min(
    Math.min(lowArcs, arcs) * remoteShare,
    (workers - 1) * graph.vertices,
    perVertex * graph.vertices - posts,
  )
  return { arcs, posts, ghosts }
}

function bytesOf(graph: GraphInfo, view: View, arrangement: Arrangement, isEdgeList: boolean) {
  const { workers, threshold = bestThreshold(graph, view, workers) } = arrangement
  const { arcs, posts, ghosts } = countsOf(graph, sidesOf(view, graph), workers, threshold)
  const { vertices } = graph
  const arcBytes = graph.weights ? 12 : 4
  const slice = arcBytes * arcs + (graph.weights ? 28 : 20) * vertices + 20 * posts + 8 * ghosts
  // A store's arcs come in runs and in order, so their log shrinks as the slice fills. Reversed ones come singly.
  const log =
    isEdgeList && view !== 'out'
      ? (arcBytes + 8) * arcs
      : (arcBytes * arcs) / 2 + 8 * (posts + vertices)
  // The table and the buffers that brought it, which are gone before the slice fills.
  const directory = holdsDirectory(vertices, arcs, workers) ? 9 * workers * vertices : 0
  const building =
    Math.max(log, directory + 8 * (posts + vertices)) +
    (30 + workers / 2) * vertices +
    30 * (posts + ghosts)
  return { arcs, posts, ghosts, slice, building }
}

/** How much a program keeps and sends. */
interface Widths {
  /** Of the result. */
  columns: number
  /** A vertex's values together. */
  vertexBytes: number
  /** In numbers. */
  messageWidth: number
  separationWidth: number
}

const ONE_NUMBER: Widths = { columns: 1, vertexBytes: 8, messageWidth: 1, separationWidth: 1 }

function traitsOf(graph: GraphInfo, job: Job) {
  const own = ownTraits(job, graph, definition)
  const portable = own ? undefined : (job.offers?.portable ?? portableRules(job, graph)?.traits)
  return { own, portable, views: viewsOf(portable ?? { channels: [] }, graph) }
}

/** The slices that a job needs. */
export const viewsFor = (graph: GraphInfo, job: Job) => traitsOf(graph, job).views

export function estimateOf(
  graph: GraphInfo,
  job: Job,
  settings: EngineSettings,
  isEdgeList = false,
): Estimate {
  const arrangement = arrangementOf(arcCount(graph), settings)
  const { workers, isMpi, combinesBeforeSending } = arrangement
  const { own, portable, views } = traitsOf(graph, job)
  const sizesOf = (view: View) => bytesOf(graph, view, arrangement, isEdgeList)
  // An earlier job may have left the graph's own slice.
  const base = sizesOf('out')
  const others = views.filter((view) => view !== 'out').map(sizesOf)

  // A router's lists double, and its batches are copied on their way.
  const widths: Widths = {
    ...ONE_NUMBER,
    ...(own ?? (portable && { columns: portable.columns, vertexBytes: 8 * portable.width })),
  }
  const [moreMessage, moreSeparation] = [widths.messageWidth - 1, widths.separationWidth - 1]
  const { lists = 0, edgeBytes = 0, hasMessageFields = false } = own ?? {}
  const [vertexBytes, remoteBytes] = own ? [82, 40] : [50, portable?.hasAggregates ? 40 : 34]
  function routerBytes({ posts, ghosts, arcs }: typeof base, hasCombiner: boolean): number {
    const loggedBytes =
      (hasCombiner ? 0 : 32 + 26 * moreMessage) +
      (combinesBeforeSending ? 0 : 44 + 32 * moreMessage) +
      28 * lists +
      // Lists that are gathered anew may stand beside the old, and need a ticket for each edge.
      (edgeBytes > 0 ? 16 * lists : 0) +
      edgeBytes * (1 + 2 * lists)
    // The busiest vertex's messages as objects, and the garbage that such leave.
    const objectBytes =
      hasMessageFields && !hasCombiner
        ? workers * graph.degrees.in.max * (200 + 60 * widths.messageWidth)
        : 0
    return (
      objectBytes +
      (vertexBytes + 16 * moreMessage + 20 * moreSeparation) * graph.vertices +
      (remoteBytes + 32 * moreSeparation) * posts +
      (remoteBytes + 40 * moreMessage) * ghosts +
      loggedBytes * arcs
    )
  }
  const routers = portable
    ? portable.channels.map(({ view, tally }) => routerBytes(sizesOf(view), !tally))
    : [routerBytes(base, own?.hasCombiner ?? true)]
  const pacingBytes = portable?.isAsynchronous ? 1 + VertexHeap.BYTES_PER_VERTEX : 0
  const running =
    (8 + 2 * Math.max(0, widths.vertexBytes - 8) + pacingBytes) * graph.vertices +
    routers.reduce((sum, bytes) => sum + bytes, workers * (portable?.threadBytes ?? 0)) +
    (countsTriangles(job) ? countingBytes(graph, workers) : 0)
  // Reorienting needs both ends' degrees, and its small arrays leave holes that the allocator keeps.
  const reorienting =
    isEdgeList && others.length > 0 ? 32 * (graph.vertices + base.ghosts + base.posts) : 0
  const building = Math.max(...[base, ...others].map((each) => each.building))
  const sliced =
    [base, ...others].reduce((sum, each) => sum + each.slice, reorienting) +
    Math.max(building, running)
  const smallShare = Math.min(1, base.arcs / workers / 2 ** 20)
  const share = isMpi ? (IMBALANCE * sliced) / workers : sliced
  return {
    memoryBytes: Math.ceil(
      idleBytes(arrangement, settings) +
        RESULT_BYTES +
        (isMpi ? 1 : workers) * WORKER_BYTES * smallShare +
        share,
    ),
    scratchBytes: 8 * widths.columns * graph.vertices,
    reason: isMpi ? `on each of ${plural(workers, 'rank')}` : `with ${plural(workers, 'worker')}`,
  }
}
