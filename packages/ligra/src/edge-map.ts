import type { Direction } from '@graphmill/algorithms'
import { ProgramError, specialise } from '@graphmill/runtime'
import { chooseTraversal, ownedRangeCount } from './choose-traversal.js'
import { type EdgeLoops, type EdgeOperator, edgeLoops } from './edge-loops.js'
import type { Adjacency, LigraGraph } from './graph.js'
import { Hubs, wholePassHubDegree } from './hubs.js'
import { type Collector, emptyMembers, forEachBatch, type Members, scratchOf } from './members.js'
import type { Traversal } from './tuning.js'
import { type Census, takeCensus, VertexSubset } from './vertex-subset.js'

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

const MAX_SPARSE_GRAIN = 256
const CHUNKS_PER_THREAD = 16

const loopsByFactory = new WeakMap<object, EdgeLoops>()

function loopsFor({ update, updateAtomic, cond }: EdgeOperator): EdgeLoops {
  const factory = specialise(edgeLoops, update, updateAtomic, cond)
  let loops = loopsByFactory.get(factory)
  if (!loops) {
    loops = factory()
    loopsByFactory.set(factory, loops)
  }
  return loops
}

/** One operator along one direction, for any number of steps. */
export class EdgeMapper {
  readonly lists: Adjacency[]
  private readonly backLists: Adjacency[]
  private readonly loops: EdgeLoops
  private readonly collector: Collector
  private readonly forced: Traversal | undefined
  private readonly direction: Direction
  private readonly locks: LigraGraph | undefined
  private readonly totals = new Float64Array(2)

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
    this.loops = loopsFor(operator)
    this.collector = scratchOf(graph).collector
    this.forced = traversal ?? graph.tuning.traversal
    this.locks = graph.thread.count > 1 ? graph : undefined
  }

  /** Whether a frontier is better left to one thread. */
  isSmall(size: number, edges: number): boolean {
    return size + edges < this.graph.tuning.serialBelow && (this.forced ?? 'sparse') === 'sparse'
  }

  /** Collective. */
  step(given: VertexSubset, keep = false): VertexSubset {
    const { graph } = this
    const edges = given.edgesAlong(this.lists)
    const traversal = this.choose(given.size, edges)
    const frontier = traversal === 'dense' ? given : given.materialised()
    const result = emptyMembers(graph)
    const census =
      traversal === 'dense'
        ? this.pull(frontier, result)
        : traversal === 'by-owner'
          ? this.pushByOwner(frontier, result)
          : this.push(frontier, result, traversal, edges)
    if (!keep || frontier !== given) frontier.recycle()
    return new VertexSubset(graph, result, census)
  }

  /** One sparse step on the calling thread, while all others wait. The collector has the counts. */
  stepAlone(sources: Uint32Array, count: number, result: Members): Collector {
    const { lists, loops, operator } = this
    const collector = this.collector.open(result, lists, false, true)
    for (let l = 0; l < lists.length; l++)
      loops.push(operator, undefined, lists[l], sources, 0, count, collector, undefined)
    collector.flush()
    return collector
  }

  private choose(size: number, edges: number): Traversal {
    const { graph, operator, backLists, forced } = this
    if (forced || this.isSmall(size, edges)) return forced ?? 'sparse'
    return chooseTraversal(graph, { operator, backLists, size, edges })
  }

  /** Each thread takes ranges of targets, so nothing is atomic and no cache line is fought over. */
  private pushByOwner(frontier: VertexSubset, result: Members): Census {
    const { graph, lists, loops, operator } = this
    const { list: sources } = frontier.listed()
    const cuts = graph.evenRanges(opposite(this.direction), ownedRangeCount(graph))
    graph.thread.barrier()
    graph.thread.forEachChunk(cuts.length - 1, (chunk) => {
      // The last ranges have the most vertices, and so take the longest.
      const [from, to] = [cuts[cuts.length - 2 - chunk], cuts[cuts.length - 1 - chunk]]
      for (const list of lists)
        loops.pushWithin(operator, list, sources, frontier.size, from, to, result.bits)
    })
    return takeCensus(graph, result, lists)
  }

  private push(
    frontier: VertexSubset,
    result: Members,
    traversal: Traversal,
    edges: number,
  ): Census {
    const { graph, lists, loops, operator, locks, totals } = this
    const { thread } = graph
    const isSparse = traversal === 'sparse'
    const { list: sources, bits } = isSparse ? frontier.listed() : (frontier.members as Members)
    const collector = this.collector.open(result, lists, locks !== undefined, isSparse)
    if (isSparse && this.isSmall(frontier.size, edges)) {
      thread.barrier()
      if (thread.isLeader) this.stepAlone(sources, frontier.size, result)
    } else {
      const hubs = new Hubs(graph, lists)
      const pushFrom = (vertices: Uint32Array, from: number, to: number) => {
        for (const list of lists)
          loops.push(operator, locks, list, vertices, from, to, collector, hubs)
      }
      if (isSparse) {
        const grain = Math.min(
          MAX_SPARSE_GRAIN,
          Math.ceil((frontier.size + 1) / (CHUNKS_PER_THREAD * thread.count)),
        )
        thread.barrier()
        thread.forEachRange(frontier.size, grain, (from, to) => pushFrom(sources, from, to))
      } else {
        const { batch } = scratchOf(graph)
        graph.sumOverRanges(this.direction, (start, end) => {
          forEachBatch(bits, start, end, batch, (count) => pushFrom(batch, 0, count))
          return 0
        })
      }
      const pieces = edges > hubs.degree ? hubs.piecesOf(hubs.gather()) : []
      if (pieces.length > 0) {
        thread.forEachChunk(pieces.length, (index) => {
          const { list, vertex, start, end } = pieces[index]
          loops.pushEdges(operator, locks, list, vertex, start, end, collector)
        })
      }
      collector.flush()
    }
    totals[0] = collector.size
    totals[1] = collector.edges
    thread.sumEach(totals)
    return { size: totals[0], edges: totals[1], lists, isListed: isSparse }
  }

  private pull(frontier: VertexSubset, result: Members): Census {
    const { graph, backLists, loops, operator } = this
    const bits = frontier.isAll ? undefined : frontier.members?.bits
    const hubs = new Hubs(graph, backLists, wholePassHubDegree(graph, backLists))
    graph.sumOverRanges(opposite(this.direction), (start, end) => {
      for (const list of backLists) loops.pull(operator, list, start, end, bits, result.bits, hubs)
      return 0
    })
    const pieces = hubs.piecesOf(hubs.gather())
    graph.thread.forEachChunk(pieces.length, (index) => {
      const { list, vertex, start, end } = pieces[index]
      if (operator.cond && !operator.cond(vertex)) return
      if (loops.pullEdges(operator, this.locks, list, vertex, start, end, bits))
        Atomics.or(result.bits, vertex >>> 5, 1 << (vertex & 31))
    })
    return takeCensus(graph, result, this.lists)
  }
}

export function opposite(direction: Direction): Direction {
  return direction === 'both' ? direction : direction === 'out' ? 'in' : 'out'
}
