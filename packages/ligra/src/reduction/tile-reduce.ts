// `edgeReduce` over lists that are cut into tiles.

import { copyOf, inSteps, stopwatch } from '@graphmill/runtime/internal'
import type { Adjacency } from '../graph/adjacency.js'
import type { LigraGraph } from '../graph/graph.js'
import type { Tiles } from '../graph/graph-data.js'
import { loopsFor } from '../traversal/callbacks.js'
import { type EdgeReducer, REDUCERS, type ReducerCalls } from './reducer.js'
import { cutIntoTiles, repaysTiles, segmentCount, tileBytes } from './tiles.js'

const EDGES_PER_STEP = 4096

/**
 * Collective. A list's tiles, if they pay and the spare memory holds them. They are cut once the
 * passes that have been made, or that a run knows it will make, would have repaid them.
 */
export function tilesOf(graph: LigraGraph, list: Adjacency, passesAhead = 0): Tiles | undefined {
  const { derived } = graph
  const { name } = list
  const room = Math.min(graph.cacheBytes, graph.spareBytes)
  if (list.weights || list.stored.coded) return undefined
  const isDue = repaysTiles(graph.info, graph.tuning, Math.max(passesAhead, ++derived.passes))
  if (!(name in derived.tiles) && room > 0 && isDue) {
    const elapsed = stopwatch()
    const tiles = cutIntoTiles(graph, list, room)
    graph.spareBytes -= tiles ? tileBytes(tiles) : 0
    derived.tiles[name] = tiles
    derived.seconds += elapsed()
  }
  return derived.tiles[name]
}

/** Compiled from its text for one reducer. */
function tileLoops(calls: ReducerCalls, tiled: Int32Array, blockTotals: Float64Array) {
  const at = { firstTarget: 0, firstSource: 0 }
  return {
    at,
    fold(from: number, to: number): void {
      const edges = tiled
      const totals = blockTotals
      const { map, reduce } = calls
      const { firstTarget, firstSource } = at
      for (let i = from; i < to; i++) {
        const edge = edges[i]
        const place = edge >>> 16
        totals[place] = reduce(
          totals[place],
          map(firstSource | (edge & 0xffff), (firstTarget + place) | 0, 1),
        )
      }
    },
    apply(from: number, to: number): number {
      const totals = blockTotals
      const { apply } = calls
      const { firstTarget } = at
      let sum = 0
      for (let place = from | 0, end = to | 0; place < end; place++)
        sum += apply(firstTarget + place, totals[place])
      return sum
    },
  }
}

/** Collective. A block is one thread's, from its first edge to `apply`. */
export function reduceTiles(
  graph: LigraGraph,
  reducer: EdgeReducer,
  tiles: Tiles,
  list: Adjacency,
): number {
  const { tileBits } = graph.tuning
  const { blocks, ends } = tiles
  const segments = segmentCount(graph.vertices, graph.tuning)
  const totals = graph.kept('block totals', () => new Float64Array(2 ** 16))
  const { at, fold, apply } = loopsFor(graph, `tiles ${list.name}`, REDUCERS, reducer, (calls) => {
    const { at, fold, apply } = copyOf(tileLoops)(calls, tiles.edges, totals)
    return { at, fold: inSteps(EDGES_PER_STEP, fold), apply: inSteps(EDGES_PER_STEP, apply) }
  })
  return graph.sumOverChunks(blocks.length - 1, (block) => {
    const [first, end] = [blocks[block], blocks[block + 1]]
    at.firstTarget = first
    totals.fill(reducer.identity, 0, end - first)
    for (let segment = 0, tile = block * segments; segment < segments; segment++, tile++) {
      at.firstSource = segment << tileBits
      fold(tile === 0 ? 0 : ends[tile - 1], ends[tile])
    }
    return apply(0, end - first)
  })
}
