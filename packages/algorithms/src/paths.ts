import type { Job, Result } from '@graphmill/engine'
import { type Direction, isAmongSources, sourceRanks } from '@graphmill/engine/internal'
import { sharedArray, type Task } from '@graphmill/runtime'
import { MIB } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { algorithmOf } from './catalogue.js'
import {
  gatherDistances,
  searchOf,
  TRACING_TASKS,
  type TracingResources,
} from './finished-search.js'
import { listsAlong } from './shared/parameters.js'
import { DETOUR_BYTES_PER_VERTEX } from './tracing/detours.js'
import type { PathsJob, RankedPath } from './tracing/yen.js'

const PATHS_TASK: Task<PathsJob, RankedPath[]> = { module: TRACING_TASKS, name: 'findPaths' }

/** Three files for each direction, and two for the order. */
const CACHED_FILES = 8
const [LEAST_CACHE_BYTES, LEAST_ROOM_BYTES] = [MIB, 16 * MIB]
/** The paths are on a thread's heap, which has a limit of its own. */
const MOST_ROOM_BYTES = 2048 * MIB

/** What `shortestPaths` holds at least, and what it can use beside that. */
export const pathBytes = ({ vertices }: GraphInfo) => ({
  least:
    (8 + DETOUR_BYTES_PER_VERTEX) * vertices + CACHED_FILES * LEAST_CACHE_BYTES + LEAST_ROOM_BYTES,
  useful: 4 * LEAST_ROOM_BYTES,
})

/**
 * The shortest paths without loops from any source of a `bfs` or `sssp` job to a target, which is a
 * rank. There are as many as the job's `paths` asks for, unless the graph has fewer.
 */
export async function shortestPaths(
  job: Job,
  result: Result,
  target: number,
  { team, signal, onProgress, spareBytes = Infinity }: TracingResources,
): Promise<RankedPath[]> {
  const { store } = result
  const distances = sharedArray(Float64Array, store.graph.vertices)
  await gatherDistances(result, distances, 0, { signal, onProgress })
  const input = {
    ...searchOf(job, store),
    distances,
    target: store.vertexOfRank(target),
    count: Number(job.parameters.paths ?? 1),
    maxDistance: Number(job.parameters.maxDistance ?? Infinity),
    cacheBytes: LEAST_CACHE_BYTES + spareBytes / 2 / CACHED_FILES,
    roomBytes: Math.min(MOST_ROOM_BYTES, LEAST_ROOM_BYTES + spareBytes / 2),
  }
  return team.run(PATHS_TASK, input, { signal, onProgress })
}

/**
 * A shortest path from the nearest source of a `bfs` or `sssp` job to a target, as ranks; undefined if
 * there is none. It is traced back through the distances, always towards the smallest id, so it is
 * the same on every engine.
 */
export function tracePath(job: Job, result: Result, target: number): number[] | undefined {
  const path: number[] = []
  return traceBackInto(path, job, result, target) ? path.reverse() : undefined
}

/** The same from the target to the source, on an empty stack. Returns whether there is a path. */
export function traceBackInto(
  path: Pick<number[], 'length' | 'at' | 'pop'> & { push(rank: number): unknown },
  job: Job,
  { store, columns: [distances] }: Result,
  target: number,
): boolean {
  if (distances.at(target) === Infinity) return false
  const lists = listsAlong(job.parameters.direction as Direction, store.graph.directed, true)
  const countsHops = algorithmOf(job)?.paths === 'hops'
  // Edges of weight zero can lead round in a circle, or into a dead end.
  const visited = new Uint8Array(Math.ceil(store.graph.vertices / 8))
  const sources = sourceRanks(job)
  // With negative weights, one source may be nearer to another than to itself.
  const isStart = (rank: number) => isAmongSources(sources, rank) && distances.at(rank) === 0
  path.push(target)
  for (let last = target; !isStart(last); last = path.at(path.length - 1) as number) {
    visited[last >>> 3] |= 1 << (last & 7)
    const distance = distances.at(last)
    let next = Infinity
    for (const list of lists) {
      store.forEachEdge(store.vertexOfRank(last), list, (neighbour, weight) => {
        const rank = store.rankOfVertex(neighbour)
        if (
          rank < next &&
          !(visited[rank >>> 3] & (1 << (rank & 7))) &&
          distances.at(rank) + (countsHops ? 1 : weight) === distance
        )
          next = rank
      })
    }
    if (next < Infinity) path.push(next)
    else if (path.pop() === target) throw new Error('The distances do not lead back to the source')
  }
  return true
}
