import type { Direction } from '@graphmill/engine/internal'
import { specialise } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { arcCount } from '@graphmill/shard-format/internal'
import { degreeSum, scratchOf } from '../frontier/members.js'
import type { VertexSubset } from '../frontier/vertex-subset.js'
import { depending, onJavaScriptHeap, perVertex, prepared } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import type { Shape } from '../graph/graph-data.js'
import { type BucketRoom, Buckets, bucketBytes } from './buckets.js'
import { EdgeMapper } from './edge-map.js'
import type { EdgeOperator } from './operator.js'
import { routerOf } from './router.js'
import { MAX_ROUNDS_ALONE } from './traverse.js'

/** Which way to go, and which vertices come first. */
export interface PriorityOptions {
  direction?: Direction
  /** A whole number from 0 up. It may fall while a vertex waits, but not rise. */
  bucketOf(vertex: number): number
}

type ThreadNumbers = Uint8Array | Uint16Array

/** With more edges a vertex improves more often. So many entries make it rare that buckets must be filled anew. */
export const ampleEntries = (info: GraphInfo) =>
  Math.max(info.vertices, Math.min(2.5 * info.vertices, arcCount(info) / 4))

function roomOfThread({ info, threads, tuning }: Shape): BucketRoom {
  const near = Math.ceil(ampleEntries(info) / threads)
  return { near, far: Math.max(tuning.serialBelow, Math.ceil(near / 16)) }
}

/** Declares what `traverseByPriority` takes beside `ROUTING` and the subset that it starts from. */
export const PRIORITY_BUCKETS = prepared(
  {
    // A vertex that moves to a lower bucket leaves an entry behind. Only one is live: that of the
    // thread that is noted here, until it is taken.
    queuedBy: depending<ThreadNumbers>(({ threads }) =>
      threads < 256 ? perVertex(Uint8Array) : perVertex(Uint16Array),
    ),
    entries: onJavaScriptHeap((shape) => shape.threads * bucketBytes(roomOfThread(shape))),
  },
  ({ shape }, { queuedBy }) => ({ queuedBy, buckets: new Buckets(roomOfThread(shape)) }),
)

/** Each `bucketOf` gets a copy. */
function enqueue(
  batch: Uint32Array,
  count: number,
  bucketOf: PriorityOptions['bucketOf'],
  buckets: Buckets,
  queuedBy: ThreadNumbers,
  self: number,
): void {
  for (let i = 0; i < count; i++) {
    queuedBy[batch[i]] = self
    buckets.add(batch[i], Math.min(Number.MAX_VALUE, bucketOf(batch[i])))
  }
}

/**
 * Collective. Like `traverse`, but a vertex for which the operator returns true waits in its
 * bucket, and each step starts from the lowest bucket only. Returns the number of steps. Each
 * thread has the buckets of the vertices that it updated, so no frontier is ever put together.
 */
export function traverseByPriority(
  graph: LigraGraph,
  start: VertexSubset,
  operator: EdgeOperator,
  { direction, bucketOf }: PriorityOptions,
): number {
  const { thread } = graph
  const report = graph.takeStep()
  const mapper = new EdgeMapper(graph, operator, { direction, traversal: 'sparse' })
  const router = routerOf(graph)
  const pushTogether = router.pusher(mapper.lists, operator)
  const { own, collector } = scratchOf(graph)
  const { queuedBy, buckets } = PRIORITY_BUCKETS.make(graph)
  buckets.restartAt(0)
  const self = thread.index + 1

  /** Finds the waiting vertices again. Those that are due need no room in the buckets. */
  function recall(bucket: number): void {
    buckets.restartAt(bucket)
    own.count = 0
    for (let vertex = 0; vertex < queuedBy.length; vertex++) {
      if (queuedBy[vertex] !== self) continue
      const wanted = Math.min(Number.MAX_VALUE, bucketOf(vertex))
      if (wanted <= bucket) own.add(vertex)
      else buckets.add(vertex, wanted)
    }
  }

  function take(bucket: number): void {
    if (bucket < buckets.forgottenFrom) buckets.take(bucket, own)
    else recall(bucket)
    router.arrange(own)
    const { vertices, count } = own
    let live = 0
    for (let i = 0; i < count; i++) {
      const vertex = vertices[i]
      if (queuedBy[vertex] !== self) continue
      // One that was updated here in a step alone has an owner, who may be updating it now.
      if ((vertex >>> router.shift) % thread.count === thread.index) queuedBy[vertex] = 0
      else if (Atomics.compareExchange(queuedBy, vertex, self, 0) !== self) continue
      vertices[live++] = vertex
    }
    own.count = live
  }

  /** While the buckets are small and no other thread has a lower one. What is left over stays in `own`. */
  function stepAlone(nextLowest: number): number {
    for (let steps = 1; ; steps++) {
      const edges = degreeSum(mapper.lists, own.vertices, 0, own.count)
      if (!mapper.isSmall(own.count, edges)) return steps - 1
      mapper.pushAlone(own.vertices, own.count)
      own.count = 0
      const bucket = buckets.lowest()
      if (steps === MAX_ROUNDS_ALONE || bucket === Infinity || bucket > nextLowest) return steps
      take(bucket)
    }
  }

  let [bucket, nextLowest] = [-1, Infinity]
  /** What a thread finds for the bucket at hand need not wait for the others. */
  function refill(): void {
    thread.throwIfStopped()
    collector.flush()
    if (buckets.lowest() <= bucket) take(buckets.lowest())
  }

  const first = start.materialised()
  own.takeOwned(first.listed().list, first.size, router.shift, thread)
  first.release()
  const loop = specialise(enqueue, bucketOf)
  collector.divert((batch, count) => loop(batch, count, bucketOf, buckets, queuedBy, self))
  for (let steps = 0, isDue = true; ; report(steps)) {
    if (isDue) {
      pushTogether(own, refill)
      collector.flush()
      steps++
    }
    const lowests = thread.gatherNumbers(buckets.lowest())
    ;[bucket, nextLowest = Infinity] = lowests.toSorted((a, b) => a - b || 0)
    if (bucket === Infinity) return steps
    const isLowest = lowests[thread.index] === bucket
    own.count = 0
    if (isLowest) take(bucket)
    isDue = true
    if (nextLowest === bucket) continue
    const outcome = Float64Array.of(isLowest ? stepAlone(nextLowest) : 0, own.count)
    thread.sumEach(outcome)
    steps += outcome[0]
    isDue = outcome[1] > 0
  }
}
