import { ProgramError } from '@graphmill/runtime'
import { option, say } from '@graphmill/runtime/internal'
import type { Adjacency } from '../graph/adjacency.js'
import type { LigraGraph } from '../graph/graph.js'
import {
  type Collector,
  degreeSum,
  emptyMembers,
  forEachBatch,
  type Members,
  type OwnVertices,
  scratchOf,
} from './members.js'

/** What is known of a subset when it is made. */
export interface SubsetFacts {
  size: number
  isListed: boolean
  /** The members' edges along `lists`. */
  edges?: number
  lists?: Adjacency[]
}

/**
 * A set of vertices: a list while it is small, a bitmap always. `edgeMap` uses up its frontier;
 * release any other subset that is made in a loop.
 */
export class VertexSubset {
  readonly size: number
  private isReleased = false

  /** For the engine; programs use `of`, `all`, `edgeMap` and `vertexFilter`. */
  constructor(
    private readonly graph: LigraGraph,
    /** Absent for the set of all vertices, which needs no memory. */
    private readonly stored: Members | undefined,
    private facts: SubsetFacts,
  ) {
    this.size = facts.size
  }

  static all(graph: LigraGraph): VertexSubset {
    return new VertexSubset(graph, undefined, { size: graph.vertices, isListed: false })
  }

  /** Collective. */
  static of(graph: LigraGraph, ...vertices: number[]): VertexSubset {
    return VertexSubset.from(graph, vertices)
  }

  /** Collective. As `of`, for any number of vertices. */
  static from(graph: LigraGraph, vertices: readonly number[] | Uint32Array): VertexSubset {
    const stray = vertices.findIndex(
      (vertex) => !(Number.isInteger(vertex) && vertex >= 0 && vertex < graph.vertices),
    )
    if (stray >= 0)
      throw new ProgramError(
        say`${String(vertices[stray])} is not a vertex. If it should be the source, pass ${option('source')}.`,
      )
    return VertexSubset.collect(graph, (collector) => {
      if (graph.thread.isLeader) for (const vertex of vertices) collector.add(vertex)
    })
  }

  /** Collective. The union of what each thread adds. */
  static collect(
    graph: LigraGraph,
    fill: (collector: Pick<Collector, 'add'>) => void,
  ): VertexSubset {
    const { thread } = graph
    const members = emptyMembers(graph)
    const collector = scratchOf(graph).collector.open(members, [], thread.count > 1, true)
    thread.barrier()
    fill(collector)
    collector.flush()
    return new VertexSubset(graph, members, { size: thread.sum(collector.size), isListed: true })
  }

  get isEmpty(): boolean {
    return this.size === 0
  }

  get isAll(): boolean {
    return this.size === this.graph.vertices
  }

  has(vertex: number): boolean {
    const { members } = this
    return !members || (members.bits[vertex >>> 5] & (1 << (vertex & 31))) !== 0
  }

  /** Collective. Frees its memory for later subsets. */
  release(): void {
    this.graph.thread.barrier()
    this.recycle()
  }

  /** For the engine. */
  get members(): Members | undefined {
    if (!this.isReleased) return this.stored
    throw new ProgramError(
      'This subset was released, or used up by edgeMap. Pass { keep: true } to edgeMap to use a frontier again.',
    )
  }

  /** For the engine. */
  get isListed(): boolean {
    return this.facts.isListed
  }

  /** For the engine, once no thread reads the subset. The next barrier publishes the clearing. `own` is this thread's part, if known. */
  recycle(own?: OwnVertices): void {
    const { members, graph, size } = this
    if (!members) return
    const { thread } = graph
    if (own) members.clearListed(0, own.count, own.vertices)
    else if (!this.isListed || size > members.bits.length) {
      members.bits.fill(0, ...thread.share(members.bits.length))
      members.cursor[0] = 0
    } else if (size >= graph.tuning.serialBelow) members.clearListed(...thread.share(size))
    else if (thread.isLeader) members.clearListed(0, size)
    scratchOf(graph).pool.push(members)
    this.isReleased = true
  }

  /** For the engine. Collective. This subset, or for the set of all vertices a copy with memory. */
  materialised(): VertexSubset {
    const { graph, size } = this
    if (this.members) return this
    const members = emptyMembers(graph)
    graph.sumOverRanges('out', (start, end) => {
      for (let vertex = start; vertex < end; vertex++)
        members.bits[vertex >>> 5] |= 1 << (vertex & 31)
      return 0
    })
    return new VertexSubset(graph, members, { size, isListed: false })
  }

  /** For the engine. Collective. The memory of a materialised subset, with the list current. */
  listed(): Members {
    const members = this.members as Members
    if (this.isListed) return members
    const batch = scratchOf(this.graph).batch
    this.graph.sumOverRanges('out', (start, end) => {
      forEachBatch(members.bits, start, end, batch, (count) => {
        members.list.set(batch.subarray(0, count), Atomics.add(members.cursor, 0, count))
      })
      return 0
    })
    this.facts = { ...this.facts, isListed: true }
    return members
  }

  /** For the engine. Collective. Takes over the memory of a materialised subset, listed. */
  detach(): Members {
    const members = this.listed()
    this.isReleased = true
    return members
  }

  /** For the engine. Collective. The members' edges along some lists. */
  edgesAlong(lists: Adjacency[]): number {
    const { graph, facts, members } = this
    const isKnown = facts.lists?.length === lists.length && facts.lists[0] === lists[0]
    if (isKnown && facts.edges !== undefined) return facts.edges
    let edges = 0
    if (!members || this.isAll) for (const { offsets } of lists) edges += offsets[graph.vertices]
    else if (this.isListed)
      edges = graph.thread.sum(degreeSum(lists, members.list, ...graph.thread.share(this.size)))
    else edges = countBitmap(graph, members, lists).edges
    this.facts = { ...facts, edges, lists }
    return edges
  }
}

/** Collective. Counts a bitmap that was filled without a collector. */
export function countBitmap(
  graph: LigraGraph,
  { bits }: Members,
  lists: Adjacency[],
): Required<SubsetFacts> {
  const batch = scratchOf(graph).batch
  let size = 0
  const edges = graph.sumOverRanges('out', (start, end) => {
    let sum = 0
    forEachBatch(bits, start, end, batch, (count) => {
      size += count
      sum += degreeSum(lists, batch, 0, count)
    })
    return sum
  })
  return { size: graph.thread.sum(size), edges, lists, isListed: false }
}
