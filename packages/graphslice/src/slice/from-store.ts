// Each worker reads one stretch of a store's lists, and sends the arcs on.
//
// Lists hold the store's own numbers, and the hash wants ranks. No worker has the whole table between
// the two, so an arc first goes to the worker that has its target's entry.

import { Arena } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { firstWhere, ListScanner } from '@graphmill/shard-format/internal'
import { ArcBatches, type ArcSink, inWaves } from './arc-router.js'
import { concat } from './growing.js'
import type { Slice } from './slice.js'
import { SliceBuilder } from './slice-builder.js'
import { tellOwners, type WorkerEnv } from './worker-env.js'

/** Collective. */
export function sliceStore(env: WorkerEnv, store: StoreReader): Slice {
  const { network, threshold } = env
  const { worker, workers } = network
  const { vertices, weights, order } = store.graph
  const isWeighted = weights !== undefined
  const lists = new ListScanner(store, 'out', new Arena(new ArrayBuffer(ListScanner.BYTES)))

  // By their count, not their edges: the first vertices of a skewed graph are few.
  const [low, high] = [worker, worker + 1].map((index) => Math.floor((vertices * index) / workers))
  const someRanks = new Uint32Array(high - low).map((_, i) => store.rankOfVertex(low + i))
  // They arrive in the store's order, which keeps a skewed graph's busy vertices together.
  const builder = new SliceBuilder(env, tellOwners(env, someRanks).ranks, isWeighted)
  const table = order === 'input' ? undefined : interleave(env, someRanks, low)

  const [first, end] = [worker, worker + 1].map((index) => cutAt(lists, vertices, index / workers))
  const read = new ArcBatches(env, isWeighted, lists.start(end) - lists.start(first))
  const translated = new ArcBatches(env, isWeighted)
  const translate: ArcSink = (isHub, ends, values) => {
    const ranks = table as Uint32Array
    for (let i = 0; i < ends.length; i += 2)
      translated.route(
        isHub,
        ends[i],
        ranks[Math.floor(ends[i + 1] / workers)],
        isWeighted ? values[i >> 1] : 1,
      )
  }

  function produce(flush: () => void): void {
    let source = 0
    let isHub = false
    function send(
      targets: Uint32Array,
      from: number,
      to: number,
      values: Float64Array | undefined,
    ): void {
      for (let edge = from; edge < to; edge++) {
        const weight = values === undefined ? 1 : values[edge]
        if (table === undefined) read.route(isHub, source, targets[edge], weight)
        else read.add(targets[edge] % workers, isHub, source, targets[edge], weight)
      }
      flush()
    }
    for (let vertex = first; vertex < end; vertex++) {
      source = store.rankOfVertex(vertex)
      isHub = lists.degree(vertex) > threshold
      lists.scan(vertex, send)
    }
  }

  if (table) inWaves(env, read, translate, produce, () => translated.deliver(true, builder.accept))
  else inWaves(env, read, builder.accept, produce)
  return builder.finish()
}

/** Collective. Leaves each worker the ranks of every so-manieth vertex, so that all get their share of hubs. */
function interleave({ network }: WorkerEnv, ranks: Uint32Array, first: number): Uint32Array {
  const { workers } = network
  const batches = network.exchange((peer) => {
    const skip = (peer - (first % workers) + workers) % workers
    const count = Math.max(0, Math.ceil((ranks.length - skip) / workers))
    return [new Uint32Array(count).map((_, i) => ranks[skip + i * workers])]
  })
  return concat(Uint32Array, batches.flat())
}

/** The vertex before which lies this share of the arcs and vertices together. */
function cutAt(lists: ListScanner, vertices: number, share: number): number {
  const wanted = share * (lists.start(vertices) + vertices)
  return firstWhere(vertices, (vertex) => lists.start(vertex) + vertex >= wanted)
}
