// Each worker reads one stretch of a store's lists, and sends each arc straight to its separator.

import type { View } from '@graphmill/engine/internal'
import { sharedArray } from '@graphmill/runtime'
import type { StoreReader } from '@graphmill/shard-format'
import {
  arcCount,
  type EdgeDirection,
  firstWhere,
  type ListScanner,
} from '@graphmill/shard-format/internal'
import { sidesOf } from '../views.js'
import { ArcBatches, arcsPerWave, inWaves } from './arc-router.js'
import { directoryOf, holdsDirectory } from './directory.js'
import { concatPart, groupBy, sharedWords, wordsAt } from './growing.js'
import { ListWindow, outWeightOf, scannerOf } from './list-window.js'
import { wordTable } from './number-table.js'
import type { Slice } from './slice.js'
import { SliceBuilder } from './slice-builder.js'
import type { WorkerEnv } from './worker-env.js'

/** Collective. A vertex with more arcs than the threshold in this view is a hub. */
export function sliceStore(
  env: WorkerEnv,
  store: StoreReader,
  view: View,
  threshold: number,
): Slice {
  const { network } = env
  const { graph } = store
  const sides = sidesOf(view, graph)
  const { ranks, outDegrees, inDegrees, placesOfShare } = dealVertices(env, store)
  const builder = new SliceBuilder(env, ranks, graph.weights !== undefined)
  const isWhole = holdsDirectory(graph.vertices, sides.length * arcCount(graph), network.workers)
  const translate = directoryOf(network, placesOfShare(builder.places.first), isWhole)
  env.checkMemory()
  builder.collect((sides.length * arcCount(graph)) / network.workers, (batches, flush) => {
    for (const side of sides) {
      const other = sides.find((each) => each !== side)
      const window = new ListWindow(store, side, other, arcsPerWave(env), threshold)
      const [first, end] = stretchOf(env, window.lists, graph.vertices)
      const waves = Math.max(...network.numbers(window.open(first, end)))
      for (let wave = 0; wave < waves; wave++) {
        window.advance()
        for (const numbers of window.vertices) translate(numbers)
        window.addTo(batches)
        flush(true)
      }
    }
  })
  const separators = builder.finish(view === 'simple' ? (one, other) => one + other : undefined)
  return { ...separators, outDegrees, inDegrees, outWeights: outWeightsOf(env, store, ranks) }
}

/**
 * Collective. Each worker sends an even share of the vertices to their owners. They arrive in the
 * store's order, which keeps a skewed graph's busy vertices together.
 */
function dealVertices({ network, ownerOf }: WorkerEnv, store: StoreReader) {
  const { worker, workers } = network
  const [low, high] = [worker, worker + 1].map((index) =>
    Math.floor((store.graph.vertices * index) / workers),
  )
  const columns = [
    ranksOf(store, low, high),
    ...(['out', 'in'] as const).map((side) => degreesOf(store, side, low, high)),
  ]
  const { order, starts } = groupBy(high - low, workers, (i) => ownerOf(columns[0][i]))
  const batches = network.exchange((peer) =>
    columns.map((column) => wordsAt(column, order.subarray(starts[peer], starts[peer + 1]))),
  )
  const counts = batches.map(([each]) => each.length)
  return {
    ranks: concatPart(Uint32Array, batches, 0),
    outDegrees: sharedWords(concatPart(Uint32Array, batches, 1)),
    inDegrees: sharedWords(concatPart(Uint32Array, batches, 2)),
    /** Collective, given the first place of the worker's own vertices. */
    placesOfShare(firstPlace: number) {
      let next = firstPlace
      const answers = network.exchange((peer) => {
        next += counts[peer]
        return [Uint32Array.of(next - counts[peer])]
      })
      const places = new Uint32Array(high - low)
      for (const [peer, [[first]]] of answers.entries())
        for (let at = starts[peer]; at < starts[peer + 1]; at++)
          places[order[at]] = first + at - starts[peer]
      return { firstVertex: low, places }
    },
  }
}

function ranksOf(store: StoreReader, low: number, high: number): Uint32Array {
  const ranks = new Uint32Array(high - low)
  if (store.graph.order !== 'input') store.file('order.ranks').read(ranks, 4 * low)
  else for (let i = 0; i < ranks.length; i++) ranks[i] = low + i
  return ranks
}

function degreesOf(
  store: StoreReader,
  side: EdgeDirection,
  low: number,
  high: number,
): Uint32Array {
  const offsets = new Uint32Array(2 * (high - low + 1))
  store.file(store.edgeFile(side, 'offsets')).read(offsets, 8 * low)
  const degrees = new Uint32Array(high - low)
  // The low words are enough for a difference.
  for (let i = 0; i < degrees.length; i++) degrees[i] = offsets[2 * i + 2] - offsets[2 * i]
  return degrees
}

/** Collective. */
function outWeightsOf(env: WorkerEnv, store: StoreReader, ranks: Uint32Array): Float64Array {
  const { weights, vertices } = store.graph
  const sums = sharedArray<Float64Array>(Float64Array, weights ? ranks.length : 0)
  if (!weights) return sums
  const lists = scannerOf(store, 'out')
  const indices = wordTable(ranks)
  const batches = new ArcBatches(env, true, (ends, totals) => {
    for (let i = 0; i < totals.length; i++) sums[indices.find(ends[2 * i])] = totals[i]
  })
  const [first, end] = stretchOf(env, lists, vertices)
  inWaves(env, batches, end - first, (flush) => {
    for (let vertex = first; vertex < end; vertex++) {
      const rank = store.rankOfVertex(vertex)
      batches.add(env.ownerOf(rank), rank, rank, outWeightOf(lists, vertex))
      flush()
    }
  })
  return sums
}

/** The vertices whose lists a worker reads: an even share of the arcs and vertices together. */
function stretchOf({ network }: WorkerEnv, lists: ListScanner, vertices: number): number[] {
  const loadBefore = (vertex: number) => lists.start(vertex) + vertex
  return [network.worker, network.worker + 1].map((index) => {
    const wanted = (index / network.workers) * loadBefore(vertices)
    return firstWhere(vertices, (vertex) => loadBefore(vertex) >= wanted)
  })
}
