// A part of a stored graph: some of its vertices, and of the edges among them those of some weights.

import { ResourceError, type Thread } from '@graphmill/runtime'
import { Arena } from '@graphmill/runtime/internal'
import { ListScanner, type StretchVisitor } from '../layouts/list-scanner.js'
import type { StoreReader } from '../read/store-reader.js'
import type { EdgeDirection, GraphInfo } from '../schema/graph-info.js'
import { type KeptWeights, keepsWeight } from './kept-weights.js'
import { VertexSet } from './vertex-set.js'

/** A multiple of 32, so that no two threads change one word of a set. */
const VERTICES_PER_CHUNK = 2 ** 14

export const directionsOf = ({ directed }: GraphInfo): EdgeDirection[] =>
  directed ? ['out', 'in'] : ['out']

export const newScanner = (store: StoreReader, direction: EdgeDirection, wantsWeights: boolean) =>
  new ListScanner(store, direction, new Arena(new ArrayBuffer(2 * ListScanner.BYTES)), wantsWeights)

const isKept = (turns: KeptWeights | undefined, weights: Float64Array | undefined, arc: number) =>
  !turns || !weights || keepsWeight(turns, weights[arc]) === 1

/** Each step narrows it, reading only the lists of the vertices that are still in it. All are collective. */
export class Part {
  /** By vertex, and shared among the threads. */
  members: VertexSet

  constructor(
    readonly thread: Thread,
    readonly store: StoreReader,
    /** Absent if edges of any weight are kept. */
    readonly keptWeights?: KeptWeights,
  ) {
    this.members = this.shared(() => VertexSet.full(store.graph.vertices))
  }

  /** The most that a part holds, in all threads together. */
  static bytesFor({ vertices }: GraphInfo, findsComponents: boolean): number {
    return 5 * VertexSet.bytesFor(vertices) + (findsComponents ? 4 * vertices : 0)
  }

  /** Keeps the vertices that one thread marks by their ranks. */
  keepRanks(mark: (add: (rank: number) => void) => void): void {
    const { store, members } = this
    this.members = this.shared(() => {
      const kept = VertexSet.empty(store.graph.vertices)
      mark((rank) => {
        const vertex = store.vertexOfRank(rank)
        if (members.has(vertex)) kept.add(vertex)
      })
      return kept
    })
  }

  /** Whether a vertex has edges, and whether any has a weight that is kept. Not collective. */
  edgeTester(): (vertex: number) => 'none' | 'dropped' | 'kept' {
    const { store, keptWeights } = this
    const scanners = directionsOf(store.graph).map((way) => newScanner(store, way, true))
    for (const scanner of scanners) scanner.readsTargets = false
    let hasKept = false
    const visit: StretchVisitor = (_, from, to, weights) => {
      for (let i = from; i < to && !hasKept; i++) hasKept = isKept(keptWeights, weights, i)
    }
    return (vertex) => {
      if (scanners.every((scanner) => scanner.degree(vertex) === 0)) return 'none'
      hasKept = keptWeights === undefined
      for (const scanner of scanners) if (!hasKept) scanner.scan(vertex, visit)
      return hasKept ? 'kept' : 'dropped'
    }
  }

  /** Drops the vertices for which a test holds, on all threads. */
  drop(phase: string, test: (vertex: number) => boolean): void {
    const { thread, members } = this
    const { vertices } = this.store.graph
    thread.forEachRange(vertices, VERTICES_PER_CHUNK, (first) => {
      const visit = (vertex: number) => test(vertex) && members.delete(vertex)
      members.forEachMember(visit, first, first + VERTICES_PER_CHUNK)
      thread.progress(phase, first, vertices)
    })
  }

  /** Keeps what lies within so many hops of a vertex, whichever way the edges run. */
  keepAround(centre: number, hops: number): void {
    const { thread, store } = this
    this.members = this.shared(() => {
      const reached = VertexSet.empty(store.graph.vertices)
      // Few vertices are listed, since a set takes a pass over all. Many go through a set, to be in order.
      const mostListed = store.graph.vertices / 256
      const many = [0, 1].map(() => VertexSet.empty(store.graph.vertices))
      let listed: number[] | undefined = [centre]
      let [hop, found] = [0, 1]
      const scanners = directionsOf(store.graph).map((way) =>
        this.neighbours(way, (_, neighbour) => {
          if (reached.has(neighbour)) return
          reached.add(neighbour)
          many[(hop + 1) % 2].add(neighbour)
          if (++found > mostListed) listed = undefined
          listed?.push(neighbour)
        }),
      )
      function expand(vertex: number): void {
        many[hop % 2].delete(vertex)
        for (const scan of scanners) scan(vertex)
      }
      for (reached.add(centre); hop < hops && found > 0; hop++) {
        const frontier = listed as number[] | undefined
        ;[listed, found] = [[], 0]
        if (frontier) frontier.sort((a, b) => a - b).forEach(expand)
        else many[hop % 2].forEachMember(expand)
        thread.progress('searching', hop, hops)
      }
      return reached
    })
  }

  /** Keeps the largest weak component; of equals, the one with the smallest id. */
  keepLargestComponent(): void {
    const { thread, store, members } = this
    const { vertices } = store.graph
    if (vertices >= 2 ** 31)
      throw new ResourceError('The largest component can be taken of at most 2^31 vertices.')
    this.members = this.shared(() => {
      // A vertex's parent, or at a root the size of its tree, negated.
      const links = new Int32Array(vertices).fill(-1)
      function rootOf(start: number): number {
        let vertex = start
        for (let parent = links[vertex]; parent >= 0; parent = links[vertex]) {
          if (links[parent] >= 0) links[vertex] = links[parent]
          vertex = parent
        }
        return vertex
      }
      const scan = this.neighbours('out', (vertex, neighbour) => {
        const [a, b] = [rootOf(vertex), rootOf(neighbour)]
        if (a === b) return
        const larger = links[a] <= links[b] ? a : b
        links[larger] = links[a] + links[b]
        links[a + b - larger] = larger
      })
      let size = 0
      members.forEachMember((vertex) => {
        scan(vertex)
        size = Math.max(size, -links[rootOf(vertex)])
        if (vertex % VERTICES_PER_CHUNK === 0)
          thread.progress('finding components', vertex, vertices)
      })
      let root = -1
      for (let rank = 0; root < 0 && rank < vertices; rank++) {
        const vertex = store.vertexOfRank(rank)
        if (members.has(vertex) && links[rootOf(vertex)] === -size) root = rootOf(vertex)
      }
      const kept = VertexSet.empty(vertices)
      members.forEachMember((vertex) => rootOf(vertex) === root && kept.add(vertex))
      return kept
    })
  }

  /** Gives a function that visits a vertex's neighbours within the part. */
  private neighbours(direction: EdgeDirection, visit: (vertex: number, neighbour: number) => void) {
    const { thread, members, keptWeights } = this
    const scanner = newScanner(this.store, direction, keptWeights !== undefined)
    let [owner, sinceCheck] = [0, 0]
    const stretch: StretchVisitor = (targets, from, to, weights) => {
      for (let i = from; i < to; i++) {
        if (members.has(targets[i]) && isKept(keptWeights, weights, i)) visit(owner, targets[i])
      }
      sinceCheck += to - from
      if (sinceCheck < 2 ** 20) return
      sinceCheck = 0
      thread.throwIfStopped()
    }
    return (vertex: number) => {
      owner = vertex
      scanner.scan(vertex, stretch)
    }
  }

  private shared(make: () => VertexSet): VertexSet {
    return new VertexSet(this.thread.broadcast(() => make().words))
  }
}
