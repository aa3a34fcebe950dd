// A push in which each vertex is updated only by the thread that owns it. Threads sort their
// sources' edges into a bin for each owner, and then each applies the bins that are meant for it. So
// nothing is atomic, a vertex's values stay in one core's cache, and the loop that updates has no
// list ends to mispredict, which lets many of its cache misses overlap. Where neighbours are close
// in order, a thread owns most of its targets, and updates those at once.

import { ResourceError, sharedArray } from '@graphmill/runtime'
import { copyOf, inSteps } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { WHOLE } from '../codecs/steps.js'
import { walkOf } from '../codecs/walk.js'
import { type OwnVertices, scratchOf } from '../frontier/members.js'
import { type Adjacency, isLoaded } from '../graph/adjacency.js'
import { arrayOf, BITMAP, type Made, perThread, prepared } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import type { Shape } from '../graph/graph-data.js'
import { isLocal } from '../graph/locality.js'
import type { Tuning } from '../tuning.js'
import { loopsFor } from './callbacks.js'
import { type EdgeOperator, OPERATORS } from './operator.js'
import { applying, binning } from './router-loops.js'

/** Unless hubs come first, a thread owns about so many long stretches, and so most of a local graph's neighbours. */
const STRETCHES_PER_THREAD = 32
/** Binning by range takes about so many bins, which hold so many times the edges. */
const [RANGE_BINS, RANGE_ROOM] = [64, 8]
/** Places in the bins are signed 32-bit numbers. */
const MOST_BINNED = 2 ** 31 - 1
const FETCHED_LISTS = 256
const EDGES_PER_STEP = 2048
/** Counts that different threads write sit on different cache lines. */
const LINE_WORDS = 16

/** Whether edges could lead anywhere in more vertices than the cache holds. */
const mayScatter = ({ order, vertices }: GraphInfo, { cachedVertices }: Tuning) =>
  order !== 'degree' && vertices > cachedVertices

/** A thread's bins. Bin `b` is for the thread `b % threads`. */
function shapeOfBins(threads: number, { binnedEdges, chunkEdges }: Tuning, byRange: boolean) {
  const count = byRange ? threads * Math.ceil(RANGE_BINS / threads) : threads
  const edges = Math.ceil(((byRange ? RANGE_ROOM : 1) * binnedEdges) / count)
  // The odd line keeps the bins' ends from competing for the same places in the cache.
  return { count, edges: Math.max(4 * chunkEdges, edges) + LINE_WORDS / 2 }
}

function mostBinned({ info, threads, tuning }: Shape): number {
  const { count, edges } = shapeOfBins(threads, tuning, mayScatter(info, tuning))
  return threads * count * edges
}

const BINS = {
  ends: arrayOf(Uint32Array, (shape) => 2 * mostBinned(shape)),
  values: arrayOf(Float64Array, mostBinned),
  sorter: perThread(BITMAP),
}

/** Pushes from this thread's sources. Whenever those are done, `refill` may put more in their place. */
export type Pusher = (sources: OwnVertices, refill?: () => void) => void

class Router {
  /** A thread owns stretches of 2^shift vertices, in turn with the others. */
  readonly shift: number
  /** Whether a thread updates its own targets without binning them. */
  private readonly isDirect: boolean
  /** Whether each bin covers a range of targets, so that applying it touches few pages. */
  private readonly isByRange: boolean
  private readonly binEdges: number
  /** Where this thread's bins end, and for all threads where theirs did at the last barrier. */
  private readonly cursors: Int32Array
  private readonly published: Int32Array
  private readonly batch: Uint32Array
  /** What the lists' first entries add up to, so that reading them ahead is not optimised away. */
  private readonly touched = new Float64Array(1)

  /** Collective. */
  constructor(
    private readonly graph: LigraGraph,
    private readonly bins: Made<typeof BINS>,
  ) {
    const { vertices, info, tuning } = graph
    const threads = graph.thread.count
    const stretch = info.order === 'degree' ? 0 : vertices / (STRETCHES_PER_THREAD * threads)
    this.shift = Math.max(tuning.ownedBits, 31 - Math.clz32(stretch))
    this.isDirect = isLocal(graph, isLoaded(graph.out) ? graph.out : graph.in, 2 ** this.shift)
    this.isByRange = !this.isDirect && mayScatter(info, tuning)
    const { count, edges } = shapeOfBins(threads, tuning, this.isByRange)
    if (threads * count * edges > MOST_BINNED)
      throw new ResourceError(`The ligra engine cannot push on ${threads} threads. Use fewer.`)
    this.binEdges = edges
    this.cursors = sharedArray(Int32Array, count)
    this.published = graph.thread.allocate(Int32Array, threads * (count + LINE_WORDS))
    this.batch = scratchOf(graph).batch
  }

  /** What it returns is collective, and needs a barrier before and after. What is updated goes to the collector. */
  pusher(lists: Adjacency[], operator: EdgeOperator): Pusher {
    const { graph, batch, cursors, published, binEdges } = this
    const { thread, tuning } = graph
    const loops = lists.map((list) => this.loopsOf(list, operator))
    const [{ apply }] = loops
    const bins = cursors.length
    const binStart = (sender: number, bin: number) => (sender * bins + bin) * binEdges
    const row = bins + LINE_WORDS

    return (sources, refill) => {
      for (let l = 0, next = 0, skipped = 0; ; thread.barrier()) {
        for (let bin = 0; bin < bins; bin++) cursors[bin] = binStart(thread.index, bin)
        for (let room = binEdges; sources.count > 0 && 4 * room >= binEdges; room = this.room()) {
          const taken = skipped === 0 ? this.fillBatch(lists[l], sources, next, room) : 0
          if (taken > 0) loops[l].walk(0, taken, 0, WHOLE)
          else {
            const most = room - (room % tuning.chunkEdges)
            batch[0] = sources.vertices[next]
            loops[l].walk(0, 1, skipped, most)
            skipped += most
            if (skipped < lists[l].offsets[batch[0] + 1] - lists[l].offsets[batch[0]]) continue
          }
          skipped = 0
          next += Math.max(1, taken)
          if (next < sources.count) continue
          next = 0
          l = (l + 1) % lists.length
          if (l > 0) continue
          sources.count = 0
          refill?.()
        }
        for (let bin = 0; bin < bins; bin++) published[thread.index * row + bin] = cursors[bin]
        const isLast = thread.sum(sources.count) === 0
        for (let bin = thread.index; bin < bins; bin += thread.count)
          for (let sender = 0; sender < thread.count; sender++)
            apply(binStart(sender, bin), published[sender * row + bin])
        if (isLast) return
      }
    }
  }

  /** Puts sources in the order that is quickest to push from. */
  arrange(sources: OwnVertices): void {
    if (!this.isDirect) sources.sortIfLong(this.bins.sorter)
  }

  private loopsOf(list: Adjacency, operator: EdgeOperator) {
    const { graph, bins, batch: sources, cursors, shift } = this
    const { halves } = operator
    return loopsFor(graph, `routed ${list.name}`, OPERATORS, operator, (calls) => {
      const routing = {
        cond: calls.cond,
        ...calls.halves,
        ends: bins.ends,
        values: halves || list.weights ? bins.values : null,
        sources,
        cursors,
        shift,
        self: this.isDirect ? graph.thread.index : -1,
        passed: this.isByRange && halves?.screen ? new Int32Array(EDGES_PER_STEP) : null,
        collector: scratchOf(graph).collector,
      }
      return {
        walk: walkOf(list.stored, binning, routing),
        apply: inSteps(EDGES_PER_STEP, copyOf(applying)(routing)),
      }
    })
  }

  /** In the fullest bin. */
  private room(): number {
    const { cursors, binEdges } = this
    const first = this.graph.thread.index * cursors.length
    let room = binEdges
    for (let bin = 0; bin < cursors.length; bin++)
      room = Math.min(room, (first + bin + 1) * binEdges - cursors[bin])
    return room
  }

  /** With as many sources as have room for their edges. Touching their lists here lets the misses overlap. */
  private fillBatch(list: Adjacency, own: OwnVertices, from: number, room: number): number {
    const { vertices: sources, count: to } = own
    const { offsets, targets, weights, coded } = list.stored
    const { batch } = this
    const longest = list.maxDegree
    // Short, near lists with nothing beside them are quicker to read when they are needed.
    if (this.isDirect && !weights && list.evenDegree > 0 && longest <= room) {
      const taken = Math.min(batch.length, to - from, Math.floor(room / longest))
      for (let i = 0; i < taken; i++) batch[i] = sources[from + i]
      return taken
    }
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

/** Its bins. The router itself samples the graph, so it waits until a push needs it. */
export const ROUTER = prepared(BINS, (_, bins) => bins)

/** Collective at first. */
export const routerOf = (graph: LigraGraph) =>
  graph.kept(Router, () => new Router(graph, ROUTER.make(graph)))
