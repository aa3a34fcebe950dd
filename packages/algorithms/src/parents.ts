// The column `parent` of a `bfs` or `sssp`. It is kept in memory if all vertices fit there at once.

import { join } from 'node:path'
import type { Job, Result } from '@graphmill/engine'
import { type ResultColumn, resultReader } from '@graphmill/engine/internal'
import { sharedArray, type Task } from '@graphmill/runtime'
import { File, MIB, ScratchFolder } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import {
  forEachPiece,
  gatherDistances,
  searchOf,
  TRACING_TASKS,
  type TracingResources,
  usesWeights,
} from './finished-search.js'
import { CIRCLE_BYTES_PER_VERTEX } from './tracing/circles.js'
import type { ParentsJob } from './tracing/parents.js'
import { NO_PARENT } from './tracing/search.js'

const PARENTS_TASK: Task<ParentsJob, void> = { module: TRACING_TASKS, name: 'chooseParents' }

/** A distance and a parent. */
const WINDOW_BYTES_PER_VERTEX = 12
const [LEAST_WINDOW_VERTICES, MOST_WINDOWS] = [2 ** 20, 16]
/** Windows on the lists, and a cache of ranks. */
const THREAD_BYTES = 4 * MIB

/** Whether an edge may add nothing to a distance, as a very light one may through rounding. */
function mayCircle(job: Job, graph: GraphInfo): boolean {
  const { min = 1, max = 1 } = graph.weights ?? {}
  return usesWeights(job, graph) && !(min > max * graph.vertices * Number.EPSILON)
}

const leastWindow = (job: Job, graph: GraphInfo) =>
  mayCircle(job, graph)
    ? graph.vertices
    : Math.min(graph.vertices, Math.max(LEAST_WINDOW_VERTICES, graph.vertices / MOST_WINDOWS))

/** What `withParents` holds at least, and what it can use beside that. */
export function parentBytes(job: Job, graph: GraphInfo, threads: number) {
  const window = Math.ceil(leastWindow(job, graph))
  const perVertex = WINDOW_BYTES_PER_VERTEX + (mayCircle(job, graph) ? CIRCLE_BYTES_PER_VERTEX : 0)
  return {
    least: perVertex * window + threads * THREAD_BYTES,
    useful: WINDOW_BYTES_PER_VERTEX * (graph.vertices - window),
  }
}

/**
 * The result of a `bfs` or `sssp` job with the further column `parent`. A source is its own parent,
 * and an unreachable vertex has none.
 */
export async function withParents(
  job: Job,
  result: Result,
  resources: TracingResources,
): Promise<Result> {
  const { store } = result
  const { vertices } = store.graph
  const { team, signal, onProgress, spareBytes = Infinity } = resources
  const fitting = leastWindow(job, store.graph) + spareBytes / WINDOW_BYTES_PER_VERTEX
  const size = Math.min(vertices, Math.ceil(fitting))
  const distances = sharedArray(Float64Array, size)
  const parents = sharedArray(Uint32Array, size)
  const common = { ...searchOf(job, store), mayCircle: mayCircle(job, store.graph) }
  const choose = (window: Omit<ParentsJob, keyof typeof common>) =>
    team.run(PARENTS_TASK, { ...common, ...window }, { signal, onProgress })

  if (size === vertices) {
    const farthest = await gatherDistances(result, distances, 0, resources)
    await choose({ first: 0, distances, parents, farthest, pass: [0, 1] })
    return withColumn(result, readerOf(store, parents))
  }

  const folder = new ScratchFolder(resources.scratch)
  const [distanceFile, parentFile] = ['distances', 'parents'].map((name) => join(folder.path, name))
  const windows = Array.from({ length: Math.ceil(vertices / size) }, (_, index) => ({
    first: index * size,
    distances: distances.subarray(0, vertices - index * size),
    parents: parents.subarray(0, vertices - index * size),
  }))
  try {
    for (const path of [distanceFile, parentFile]) File.with(path, 'create', () => {})
    let farthest = 0
    for (const { first, distances } of windows) {
      farthest = await gatherDistances(result, distances, first, resources)
      File.with(distanceFile, 'update', (file) => file.write(distances, 8 * first))
    }
    for (const [index, window] of windows.entries()) {
      File.with(distanceFile, 'read', (file) => file.read(window.distances, 8 * window.first))
      await choose({ ...window, distanceFile, farthest, pass: [index, windows.length] })
      await writeByRank(store, window, parentFile, resources)
    }
    return withColumn(result, resultReader(parentFile, 0, vertices), folder)
  } catch (error) {
    folder.remove()
    throw error
  }
}

/** Fills in one window's part of a result file. */
function writeByRank(
  store: StoreReader,
  { first, parents }: Pick<ParentsJob, 'first' | 'parents'>,
  path: string,
  resources: TracingResources,
): Promise<void> {
  let buffer: Float64Array | undefined
  return forEachPiece(store.graph.vertices, 'keeping parents', resources, (start, end) =>
    File.with(path, 'update', (file) => {
      buffer ??= new Float64Array(end - start)
      const piece = buffer.subarray(0, end - start)
      if (first > 0) file.read(piece, 8 * start)
      for (let rank = start; rank < end; rank++) {
        const place = store.vertexOfRank(rank) - first
        if (place >= 0 && place < parents.length) piece[rank - start] = asCell(parents[place])
      }
      file.write(piece, 8 * start)
    }),
  )
}

const asCell = (parent: number) => (parent === NO_PARENT ? -1 : parent)

// Made apart, so that the distances do not live as long as the result.

const readerOf = (store: StoreReader, parents: Uint32Array) => (rank: number) =>
  asCell(parents[store.vertexOfRank(rank)])

const withColumn = (result: Result, at: ResultColumn['at'], folder?: ScratchFolder): Result => ({
  ...result,
  columns: [...result.columns, { name: 'parent', kind: 'vertex', at }],
  recycle() {
    folder?.remove()
    result.recycle?.()
  },
})
