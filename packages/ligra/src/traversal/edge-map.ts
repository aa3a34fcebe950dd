import type { Direction } from '@graphmill/engine/internal'
import { ProgramError } from '@graphmill/runtime'
import { fillShared } from '@graphmill/runtime/internal'
import { type Walk, WHOLE } from '../codecs/steps.js'
import {
  type Collector,
  emptyMembers,
  forEachBatch,
  type Members,
  scratchOf,
  subsets,
} from '../frontier/members.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import type { Adjacency } from '../graph/adjacency.js'
import { onJavaScriptHeap, together } from '../graph/arrays.js'
import { type LigraGraph, opposite } from '../graph/graph.js'
import type { Traversal } from '../tuning.js'
import { chooseTraversal, isNarrow, ownedRangeCount } from './choose-traversal.js'
import { edgeWalk, PULLED_FRONTIER, seekerOf } from './edge-walks.js'
import { hubPieces, wholePassHubDegree } from './hubs.js'
import type { EdgeOperator } from './operator.js'
import { type Pusher, ROUTER, routerOf } from './router.js'

/** Which way a step goes, and by what method. */
export interface EdgeMapOptions {
  /** Default: `out`. */
  direction?: Direction
  /** Default: chosen from the frontier's size and degrees. */
  traversal?: Traversal
  /** Leave the frontier usable. */
  keep?: boolean
}

/**
 * Collective. Applies an operator to every edge that leaves the frontier, and returns the targets
 * for which it returned true. The frontier is used up.
 */
export function edgeMap(
  graph: LigraGraph,
  frontier: VertexSubset,
  operator: EdgeOperator,
  options: EdgeMapOptions = {},
): VertexSubset {
  return new EdgeMapper(graph, operator, options).step(frontier, options.keep)
}

/** Declares what a routed push takes. */
export const ROUTING = together({
  router: ROUTER,
  ownVertices: onJavaScriptHeap(({ info }) => 4 * info.vertices),
})

/** Declares all that `edgeMap` and `traverse` take, with a frontier and its successor. */
export const FRONTIERS = together({
  subsets: subsets(2),
  pulled: PULLED_FRONTIER,
  routing: ROUTING,
})

const MAX_SPARSE_GRAIN = 256
const CHUNKS_PER_THREAD = 16

/** One operator along one direction, for any number of steps. */
export class EdgeMapper {
  readonly lists: Adjacency[]
  private readonly backLists: Adjacency[]
  private readonly collector: Collector
  private readonly batch: Uint32Array
  private readonly forced: Traversal | undefined
  private readonly direction: Direction
  private readonly totals = new Float64Array(2)
  private routed: Pusher | undefined
  private walksAlone: Walk[] | undefined

  constructor(
    private readonly graph: LigraGraph,
    private readonly operator: EdgeOperator,
    { direction = 'out', traversal }: EdgeMapOptions,
  ) {
    if (typeof operator?.update !== 'function')
      throw new ProgramError('An edge operator needs an update function.')
    this.direction = direction
    this.lists = graph.lists(direction)
    this.backLists = graph.lists(direction, true)
    this.collector = scratchOf(graph).collector
    this.batch = scratchOf(graph).batch
    this.forced = traversal ?? graph.tuning.traversal
  }

  /** Whether a frontier is better left to one thread. */
  isSmall(size: number, edges: number): boolean {
    return size + edges < this.graph.tuning.serialBelow && (this.forced ?? 'sparse') === 'sparse'
  }

  /** Whether a frontier that is not small would surely be routed. */
  isRouted(size: number, edges: number): boolean {
    const { graph, forced } = this
    if (forced) return forced === 'routed'
    return !this.isSmall(size, edges) && isNarrow(graph, size, edges)
  }

  /** Collective. */
  step(given: VertexSubset, keep = false): VertexSubset {
    const { graph, lists, collector, totals } = this
    const edges = given.edgesAlong(lists)
    const traversal = this.choose(given, edges)
    const frontier = traversal === 'dense' ? given : given.materialised()
    const result = emptyMembers(graph)
    if (traversal === 'dense') this.pull(frontier, result)
    else if (traversal === 'by-owner') this.pushByOwner(frontier, result)
    else if (traversal === 'routed') this.route(frontier, result)
    else this.push(frontier, result, traversal === 'sparse', edges)
    totals[0] = collector.size
    totals[1] = collector.edges
    graph.thread.sumEach(totals)
    if (!keep || frontier !== given)
      frontier.recycle(traversal === 'routed' ? scratchOf(graph).own : undefined)
    const facts = {
      size: totals[0],
      edges: totals[1],
      lists,
      isListed: traversal === 'sparse' || traversal === 'routed',
    }
    return new VertexSubset(graph, result, facts)
  }

  /** One sparse step on the calling thread, while all others wait. The collector has the counts. */
  stepAlone(sources: Uint32Array, count: number, result: Members): Collector {
    const collector = this.collector.open(result, this.lists, false, true)
    this.pushAlone(sources, count)
    return collector
  }

  /** Likewise, into the collector as it is. */
  pushAlone(sources: Uint32Array, count: number): void {
    const { graph, lists, operator } = this
    this.walksAlone ??= lists.map((list) => edgeWalk(graph, 'pushAlone', list, operator).walk)
    this.pushFrom(this.walksAlone, sources, 0, count)
    this.collector.flush()
  }

  private choose(frontier: VertexSubset, edges: number): Traversal {
    const { graph, operator, backLists, forced } = this
    if (forced || this.isSmall(frontier.size, edges)) return forced ?? 'sparse'
    return chooseTraversal(graph, { operator, backLists, frontier, edges })
  }

  private pushFrom(walks: Walk[], sources: Uint32Array, from: number, to: number): void {
    const { batch } = this
    for (let first = from; first < to; first += batch.length) {
      const count = Math.min(batch.length, to - first)
      if (sources !== batch) for (let i = 0; i < count; i++) batch[i] = sources[first + i]
      for (let l = 0; l < walks.length; l++) walks[l](0, count, 0, WHOLE)
    }
  }

  /** Each thread takes ranges of targets, so nothing is atomic and no cache line is fought over. */
  private pushByOwner(frontier: VertexSubset, result: Members): void {
    const { graph, lists, operator } = this
    const { list: sources } = frontier.listed()
    const cuts = graph.evenRanges(opposite(this.direction), ownedRangeCount(graph))
    const collector = this.collector.open(result, lists, false, false)
    graph.thread.barrier()
    graph.thread.forEachChunk(cuts.length - 1, (chunk) => {
      // The last ranges have the most vertices, and so take the longest.
      const [from, to] = [cuts[cuts.length - 2 - chunk], cuts[cuts.length - 1 - chunk]]
      for (const list of lists) {
        const { walk, range } = edgeWalk(graph, 'pushWithin', list, operator)
        Object.assign(range, { from, to })
        const seek = seekerOf(graph, list)
        for (let i = 0; i < frontier.size; i++)
          walk(sources[i], sources[i] + 1, from === 0 ? 0 : seek(sources[i], from), WHOLE)
      }
      collector.flush()
    })
  }

  private route(frontier: VertexSubset, result: Members): void {
    const { graph, lists } = this
    const router = routerOf(graph)
    const { own } = scratchOf(graph)
    own.takeOwned(frontier.listed().list, frontier.size, router.shift, graph.thread)
    this.routed ??= router.pusher(lists, this.operator)
    const collector = this.collector.open(result, lists, false, true)
    router.arrange(own)
    const { count } = own
    graph.thread.barrier()
    this.routed(own)
    collector.flush()
    // The frontier is cleared from this list.
    own.count = count
  }

  private push(frontier: VertexSubset, result: Members, isSparse: boolean, edges: number): void {
    const { graph, lists, operator, batch } = this
    const { thread, tuning } = graph
    const { list: sources, bits } = isSparse ? frontier.listed() : (frontier.members as Members)
    const collector = this.collector.open(result, lists, thread.count > 1, isSparse)
    if (isSparse && this.isSmall(frontier.size, edges)) {
      thread.barrier()
      if (thread.isLeader) this.stepAlone(sources, frontier.size, result)
      return
    }
    const walks = lists.map((list) => edgeWalk(graph, 'push', list, operator).walk)
    if (isSparse) {
      const even = Math.ceil((frontier.size + 1) / (CHUNKS_PER_THREAD * thread.count))
      thread.barrier()
      thread.forEachRange(frontier.size, Math.min(MAX_SPARSE_GRAIN, even), (from, to) =>
        this.pushFrom(walks, sources, from, to),
      )
    } else {
      graph.sumOverRanges(this.direction, (start, end) => {
        forEachBatch(bits, start, end, batch, (count) => this.pushFrom(walks, batch, 0, count))
        return 0
      })
    }
    const pieces = hubPieces(graph, lists, tuning.hubDegree)
    if (pieces.length > 0) {
      thread.forEachChunk(pieces.length, (index) => {
        const { list, vertex, skipped, count } = pieces[index]
        batch[0] = vertex
        edgeWalk(graph, 'pushPiece', list, operator).walk(0, 1, skipped, count)
      })
    }
    collector.flush()
  }

  private pull({ members, isAll }: VertexSubset, result: Members): void {
    const { graph, backLists, operator, collector } = this
    const { thread } = graph
    const bits = PULLED_FRONTIER.make(graph)
    const [first, last] = thread.share(bits.length)
    thread.barrier()
    if (members && !isAll) bits.set(members.bits.subarray(first, last), first)
    else fillShared(bits, -1, first, last)
    const walks = backLists.map((list) => edgeWalk(graph, 'pull', list, operator).walk)
    // A range has whole words of the result to itself.
    collector.open(result, this.lists, false, false)
    graph.sumOverRanges(opposite(this.direction), (start, end) => {
      for (const walk of walks) walk(start, end, 0, WHOLE)
      collector.flush()
      return 0
    })
    const pieces = hubPieces(graph, backLists, wholePassHubDegree(graph, backLists))
    if (pieces.length === 0) return
    collector.isShared = true
    thread.forEachChunk(pieces.length, (index) => {
      const { list, vertex, skipped, count } = pieces[index]
      edgeWalk(graph, 'pullPiece', list, operator).walk(vertex, vertex + 1, skipped, count)
    })
    collector.flush()
  }
}
