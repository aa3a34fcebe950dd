// A push in which each vertex is updated only by the thread that owns it. Threads sort their
// sources' edges into a bin for each owner, and then each applies the bins that are meant for it. So
// nothing is atomic, a vertex's values stay in one core's cache, and the loop that updates has no
// list ends to mispredict, which lets many of its cache misses overlap.

import { copyOf, inSteps, sharedArray } from '@graphmill/runtime'
import { loopsFor } from './bound.js'
import { calling, type EdgeOperator } from './edge-steps.js'
import type { Adjacency, LigraGraph } from './graph.js'
import { type Collector, scratchOf } from './members.js'
import type { Tuning } from './tuning.js'
import { type Steps, type Walk, WHOLE, walkOf } from './walk.js'

/** Where neighbours are close in order, a thread owns about so many long stretches, and so most of its vertices' neighbours. */
const STRETCHES_PER_THREAD = 32
const FETCHED_LISTS = 256
const EDGES_PER_STEP = 2048
/** Counts that different threads write sit on different cache lines. */
const LINE_WORDS = 16

interface Bins {
  /** Each edge's source and target. */
  ends: Uint32Array
  weights: Float64Array | null
}

const binEdges = (threads: number, { binnedEdges, chunkEdges }: Tuning) =>
  Math.max(4 * chunkEdges, Math.ceil(binnedEdges / threads))

export const routerBytes = (threads: number, tuning: Tuning) =>
  16 * threads ** 2 * binEdges(threads, tuning)

interface Binning {
  bins: Bins
  sources: Uint32Array
  cursors: Int32Array
  shift: number
}

/** Compiled from its text for one graph. */
function binning({ bins: { ends, weights }, sources, cursors, shift }: Binning): Steps {
  const threads = cursors.length
  return {
    isPartial: true,
    open: (item) => sources[item],
    begin: () => 0,
    step(_, source, target, weight) {
      const at = cursors[(target >>> shift) % threads]++
      ends[2 * at] = source
      ends[2 * at + 1] = target
      if (weights !== null) weights[at] = weight
      return 0
    },
    isDone: () => false,
    close: () => 0,
  }
}

/** Compiled from its text for one operator. */
function applying(bins: Bins, calls: ReturnType<typeof calling>, collector: Collector) {
  return (from: number, to: number) => {
    const { ends, weights } = bins
    const { cond, update } = calls
    const found = collector
    for (let at = from | 0, end = to | 0; at < end; at++) {
      const target = ends[2 * at + 1]
      if (cond(target) && update(ends[2 * at], target, weights === null ? 1 : weights[at]))
        found.add(target)
    }
  }
}

export class Router {
  /** A thread owns stretches of 2^shift vertices, in turn with the others. */
  readonly shift: number
  private readonly bins: Bins
  private readonly binEdges: number
  /** Where this thread's bins end, and for all threads where theirs did at the last barrier. */
  private readonly cursors: Int32Array
  private readonly published: Int32Array
  private readonly batch: Uint32Array
  private readonly walks = new Map<Adjacency, Walk>()
  /** What the lists' first entries add up to, so that reading them ahead is not optimised away. */
  private readonly touched = new Float64Array(1)

  /** Collective. */
  constructor(private readonly graph: LigraGraph) {
    const { vertices, info, tuning } = graph
    const threads = graph.thread.count
    const stretch = info.order === 'degree' ? 0 : vertices / (STRETCHES_PER_THREAD * threads)
    this.shift = Math.max(tuning.ownedBits, 31 - Math.clz32(stretch))
    this.binEdges = binEdges(threads, tuning)
    const edges = threads ** 2 * this.binEdges
    const ends = graph.allocate(Uint32Array, 2 * edges)
    this.bins = { ends, weights: graph.out.weights ? graph.allocate(Float64Array, edges) : null }
    this.cursors = sharedArray(Int32Array, threads)
    this.published = graph.thread.allocate(Int32Array, threads * (threads + LINE_WORDS))
    this.batch = scratchOf(graph).batch
  }

  /** Collective. Each thread gives its own sources, and a barrier must follow. What is updated goes to the collector. */
  pusher(
    lists: Adjacency[],
    operator: EdgeOperator,
  ): (sources: Uint32Array, count: number) => void {
    const { graph, bins, batch, cursors, published, binEdges } = this
    const { thread, tuning } = graph
    const walks = lists.map((list) => this.walkOf(list))
    const { apply } = loopsFor(
      graph,
      'routed',
      operator,
      [operator.update, operator.cond],
      (bound) => {
        const calls = copyOf(calling)(bound, null)
        const { collector } = scratchOf(graph)
        return {
          use: calls.use,
          apply: inSteps(EDGES_PER_STEP, copyOf(applying)(bins, calls, collector)),
        }
      },
    )
    const binStart = (sender: number, owner: number) => (sender * thread.count + owner) * binEdges
    const row = thread.count + LINE_WORDS

    return (sources, count) => {
      for (let l = 0, next = 0, skipped = 0; ; thread.barrier()) {
        for (let owner = 0; owner < thread.count; owner++)
          cursors[owner] = binStart(thread.index, owner)
        for (let room = binEdges; l < lists.length && 4 * room >= binEdges; room = this.room()) {
          const taken = skipped === 0 ? this.fillBatch(lists[l], sources, next, count, room) : 0
          if (taken > 0) walks[l](0, taken, 0, WHOLE)
          else if (next < count) {
            const most = room - (room % tuning.chunkEdges)
            batch[0] = sources[next]
            walks[l](0, 1, skipped, most)
            skipped += most
            if (skipped < lists[l].offsets[batch[0] + 1] - lists[l].offsets[batch[0]]) continue
          }
          skipped = 0
          next += Math.max(1, taken)
          if (next < count) continue
          next = 0
          l++
        }
        for (let owner = 0; owner < thread.count; owner++)
          published[thread.index * row + owner] = cursors[owner]
        const isLast = thread.sum(l < lists.length ? 1 : 0) === 0
        for (let sender = 0; sender < thread.count; sender++)
          apply(binStart(sender, thread.index), published[sender * row + thread.index])
        if (isLast) return
      }
    }
  }

  private walkOf(list: Adjacency): Walk {
    const { bins, batch: sources, cursors, shift, walks } = this
    const walk =
      walks.get(list) ?? walkOf(list.stored, copyOf(binning)({ bins, sources, cursors, shift }))
    walks.set(list, walk)
    return walk
  }

  /** In the fullest bin. */
  private room(): number {
    const { cursors, binEdges } = this
    let room = binEdges
    for (
      let owner = 0, end = (this.graph.thread.index * cursors.length + 1) * binEdges;
      owner < cursors.length;
      owner++, end += binEdges
    )
      room = Math.min(room, end - cursors[owner])
    return room
  }

  /** With as many sources as have room for their edges. Touching their lists here lets the misses overlap. */
  private fillBatch(
    list: Adjacency,
    sources: Uint32Array,
    from: number,
    to: number,
    room: number,
  ): number {
    const { offsets, targets, weights, coded } = list.stored
    const { batch } = this
    const most = Math.min(FETCHED_LISTS, to - from)
    let taken = 0
    for (let left = room; taken < most; taken++) {
      const source = sources[from + taken]
      left -= offsets[source + 1] - offsets[source]
      if (left < 0) break
      batch[taken] = source
    }
    let sum = 0
    for (let i = 0; i < taken && coded === undefined; i++) {
      const first = offsets[batch[i]]
      if (first < targets.length)
        sum += targets[first] + (weights === undefined ? 0 : weights[first])
    }
    this.touched[0] = sum
    return taken
  }
}

/** Collective at first. */
export const routerOf = (graph: LigraGraph) => graph.kept(Router, () => new Router(graph))
