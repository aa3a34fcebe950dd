import { specialise } from '@graphmill/runtime/internal'
import { arrayOf, built, perThread } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'

/** Copied by `specialise`. Drops the finished vertices, and returns how many are left and their lowest bucket. */
function lowestOf(waiting: Uint32Array, count: number, bucketOf: (vertex: number) => number) {
  let kept = 0
  let lowest = Infinity
  for (let i = 0; i < count; i++) {
    const bucket = bucketOf(waiting[i])
    if (bucket === Infinity) continue
    waiting[kept++] = waiting[i]
    if (bucket < lowest) lowest = bucket
  }
  return [kept, lowest]
}

type BucketOf = (vertex: number) => number
/** It may overwrite the vertices. */
type Take = (bucket: number, vertices: Uint32Array) => void

function takeBuckets(
  graph: LigraGraph,
  { waiting, taken }: Record<'waiting' | 'taken', Uint32Array>,
  bucketOf: BucketOf,
  take: Take,
): void {
  const { thread, vertices } = graph
  const report = graph.takeStep()
  let count = 0
  for (let vertex = thread.index; vertex < vertices; vertex += thread.count)
    waiting[count++] = vertex
  const scan = specialise(lowestOf, bucketOf)
  for (;;) {
    thread.barrier()
    const [kept, lowest] = scan(waiting, count, bucketOf)
    const bucket = thread.min(lowest)
    if (bucket === Infinity) return
    count = kept
    let own = 0
    for (let i = 0; lowest === bucket && i < count; i++)
      if (bucketOf(waiting[i]) === bucket) taken[own++] = waiting[i]
    report(vertices - thread.sum(count), vertices)
    take(bucket, taken.subarray(0, own))
  }
}

const THREADS_SHARE = perThread(
  arrayOf(Uint32Array, ({ info, threads }) => Math.ceil(info.vertices / threads)),
)

/** Declares `forEachBucket` for a graph. */
export const BUCKETING = built(
  { waiting: THREADS_SHARE, taken: THREADS_SHARE },
  (graph, arrays) => (bucketOf: BucketOf, take: Take) => takeBuckets(graph, arrays, bucketOf, take),
)

/**
 * Collective. Bucketing, after Julienne (Dhulipala, Blelloch and Shun, 2017): takes the lowest
 * bucket again and again, with this thread's vertices in it, until all are in the bucket `Infinity`.
 * Buckets are looked up afresh each time, so moving a vertex costs nothing, and each bucket costs a
 * scan of the vertices that are left. 8 bytes per vertex, and 8 for each in the bucket at hand.
 */
export function forEachBucket(
  graph: LigraGraph,
  bucketOf: (vertex: number) => number,
  take: (bucket: number, vertices: number[]) => void,
): void {
  BUCKETING.make(graph)(bucketOf, (bucket, vertices) => take(bucket, Array.from(vertices)))
}
