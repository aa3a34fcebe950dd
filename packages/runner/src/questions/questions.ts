// Questions about one place in a graph, answered on the calling thread. Vertices come and go as ranks.

import { listsAlong } from '@graphmill/algorithms/internal'
import type { Direction } from '@graphmill/engine/internal'
import { InputError, type RunControl } from '@graphmill/runtime'
import { option, quoted, say } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { CachedReader, type EdgeCursor } from '@graphmill/shard-format/internal'
import { HopSearch } from './hop-search.js'
import { allNeighbours, neighboursInPieces } from './neighbours.js'
import type { ReaderMemory } from './reader-memory.js'
import type { Path } from './search.js'
import { WeightSearch } from './weight-search.js'

/** Room for the neighbours of all but hubs, which would take longer to make than to fill. */
const FEW_RANKS = new Uint32Array(2 ** 12)

export interface PathOptions {
  /** Whether a path's length is the sum of its weights, and not the number of its edges. Default: false. */
  weighted?: boolean
  /** Which way to follow edges. Default: `out`. */
  direction?: Direction
}

/** A search that does not fit the memory throws `Outgrown`. Ranks that are returned last until the next question. */
export class Questions {
  readonly store: CachedReader

  constructor(
    store: StoreReader,
    private readonly memory: ReaderMemory,
  ) {
    this.store = new CachedReader(store, memory.cache)
  }

  rankOf(id: string): number {
    const { ids, graph } = this.store
    const rank = ids.rankOf(id)
    if (rank >= 0) return rank
    const hint =
      graph.vertices > 0
        ? `Its ids run from ${quoted(ids.nameOf(0))} to ${quoted(ids.nameOf(graph.vertices - 1))}.`
        : 'It has no vertices at all.'
    throw new InputError(`${quoted(id)} is not a vertex of the graph. ${hint}`)
  }

  /** As the algorithm `degree` counts, for which an undirected self-loop has two ends. */
  degree(rank: number, direction: Direction = 'both'): number {
    const { store } = this
    const { directed, selfLoops } = store.graph
    const vertex = store.vertexOfRank(rank)
    const hasLoop = !directed && selfLoops > 0 && this.weight(rank, rank) !== undefined
    return this.edges(direction).degree(vertex) + Number(hasLoop)
  }

  weight(source: number, target: number): number | undefined {
    const { store } = this
    return store.lists('out').weightOf(store.vertexOfRank(source), store.vertexOfRank(target))
  }

  /** Their ids, in id order. */
  neighbours(rank: number, direction: Direction = 'out'): string[] {
    const { store } = this
    const [edges, vertex] = [this.edges(direction), store.vertexOfRank(rank)]
    const degree = edges.degree(vertex)
    const ranks = degree <= FEW_RANKS.length ? FEW_RANKS : new Uint32Array(degree)
    return store.ids.namesOf(ranks, allNeighbours(store, edges, vertex, ranks))
  }

  /** Their ranks, within the memory of a search however many they are. */
  neighboursInPieces(rank: number, direction: Direction = 'out'): Iterable<Uint32Array> {
    const { store, memory } = this
    return neighboursInPieces(
      store,
      this.edges(direction),
      store.vertexOfRank(rank),
      memory.searchBytes,
    )
  }

  around(rank: number, hops: number): Uint32Array {
    const { store, memory } = this
    const search = new HopSearch({ store, arena: memory.begin() })
    const ranks = search.around(store.vertexOfRank(rank), this.edges('both'), hops)
    search.clear()
    memory.finish(ranks)
    return ranks
  }

  path(
    source: number,
    target: number,
    { weighted = false, direction = 'out' }: PathOptions,
    onProgress?: RunControl['onProgress'],
  ): Path | undefined {
    const { store, memory } = this
    const { weights, directed, vertices } = store.graph
    const readsWeights = weighted && weights !== undefined
    if (readsWeights && weights.min < 0)
      throw new InputError(
        say`A path with ${option('weighted')} needs weights of 0 or more, but the graph has ${weights.min}. Run sssp with ${option('source')} and ${option('target')}, which takes negative weights.`,
      )
    if (source === target) return { ranks: Uint32Array.of(source), length: 0 }
    const report =
      onProgress && ((done: number) => onProgress({ phase: 'searching', done, total: vertices }))
    const setting = { store, arena: memory.begin(), report }
    const search = readsWeights ? new WeightSearch(setting) : new HopSearch(setting)
    const path = search.path({
      from: store.vertexOfRank(source),
      to: store.vertexOfRank(target),
      forwards: store.edges(listsAlong(direction, directed), readsWeights),
      backwards: store.edges(listsAlong(direction, directed, true), readsWeights),
    })
    search.clear()
    memory.finish(path?.ranks)
    return path
  }

  private edges(direction: Direction): EdgeCursor {
    return this.store.edges(listsAlong(direction, this.store.graph.directed))
  }
}
