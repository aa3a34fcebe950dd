// Lists regrouped for passes over all edges. The vertices are cut into blocks whose totals fit in the
// cache, and a block's edges are sorted by their other ends, so that those vertices' values are read
// in ascending order. A tile is a block's edges to one segment of 65,536 vertices, so an edge is two
// 16-bit numbers. No loop ends with a list, which spares the branches that short lists mispredict.

import { MIB } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { arcCount, type EdgeDirection } from '@graphmill/shard-format/internal'
import type { Adjacency } from '../graph/adjacency.js'
import type { LigraGraph } from '../graph/graph.js'
import type { Shape, Tiles } from '../graph/graph-data.js'
import { isLocal } from '../graph/locality.js'
import type { Tuning } from '../tuning.js'

/** Enough blocks for the threads to stay level, however skewed the degrees are. */
const LEAST_BLOCKS = 48
/** A block's edges are sorted to a cache line of values, which the processor then fetches ahead, or as finely as so many counts allow. */
const [LINE_BITS, BUCKET_BITS] = [3, 20]

export const tileBytes = ({ edges, ends }: Tiles) => edges.byteLength + ends.byteLength
export const segmentCount = (vertices: number, { tileBits }: Tuning) =>
  Math.ceil(vertices / 2 ** tileBits)

/** A small graph's values fit in the cache as they are, and one thread would be left alone with a giant hub. */
function mayPay(graph: GraphInfo, list: EdgeDirection, tuning: Tuning): boolean {
  const [arcs, segments] = [arcCount(graph), segmentCount(graph.vertices, tuning)]
  return (
    graph.vertices > tuning.cachedVertices / 2 &&
    arcs > 2 * graph.vertices &&
    arcs > 8 * segments ** 2 &&
    graph.degrees[list].max < arcs / 16
  )
}

const TILE_PASSES = 6
/** With hubs first, most of the values that a pass reads are in cache as it is. */
const PASSES_FOR_HUBS_FIRST = 4

/** Whether so many passes over the edges save more than cutting tiles costs. */
export const repaysTiles = (
  { order }: GraphInfo,
  { tilePasses = TILE_PASSES }: Tuning,
  passes: number,
) => passes >= tilePasses * (order === 'degree' ? PASSES_FOR_HUBS_FIRST : 1)

/** What the tiles of a list take, or 0 if it gets none. */
export function mostTileBytes(shape: Shape, list: EdgeDirection): number {
  const { info, tuning, threads } = shape
  if (shape.isCoded || shape.isWeighted || !mayPay(info, list, tuning)) return 0
  const segments = segmentCount(info.vertices, tuning)
  return (
    4 * arcCount(info) +
    4 * segments * (segments + LEAST_BLOCKS + 1) +
    threads * Math.min(4 * MIB, info.vertices)
  )
}

function blocksOf(offsets: Uint32Array, vertices: number, mostVertices: number): number[] {
  const mostEdges = offsets[vertices] / LEAST_BLOCKS
  const blocks = [0]
  for (let start = 0, end = 0; start < vertices; start = end) {
    const last = Math.min(vertices, start + mostVertices)
    while (end < last && offsets[end] - offsets[start] <= mostEdges) end++
    blocks.push(end)
  }
  return blocks
}

/** Collective. Undefined if tiles would not pay, or would take more than `maxBytes`. */
export function cutIntoTiles(
  graph: LigraGraph,
  list: Adjacency,
  maxBytes: number,
): Tiles | undefined {
  const { thread, vertices, tuning } = graph
  const { tileBits } = tuning
  const bytes = mostTileBytes(graph.shape, list.name)
  if (bytes === 0 || bytes > maxBytes || isLocal(graph, list, 2 ** tileBits / 4)) return undefined

  const { offsets } = list
  const segments = segmentCount(vertices, tuning)
  const blocks = thread.broadcast(() => blocksOf(offsets, vertices, 2 ** tileBits))
  const edges = thread.allocate(Int32Array, offsets[vertices])
  const ends = thread.allocate(Uint32Array, (blocks.length - 1) * segments)
  const shift = Math.min(tileBits, Math.max(LINE_BITS, 32 - Math.clz32(vertices) - BUCKET_BITS))
  const next = new Uint32Array(segments * 2 ** (tileBits - shift))
  thread.beginStep('cutting tiles', 0, 1)
  thread.forEachChunk(blocks.length - 1, (block) => {
    const [from, to] = [blocks[block], blocks[block + 1]]
    countBuckets(list.targets, offsets[from], offsets[to], shift, next.fill(0))
    startBuckets(next, offsets[from])
    fillBuckets(list, from, to, shift, 2 ** tileBits - 1, next, edges)
    for (let segment = 0; segment < segments; segment++)
      ends[block * segments + segment] = next[(segment + 1) * 2 ** (tileBits - shift) - 1]
  })
  return { edges, blocks, ends }
}

// A counting sort. As one function, its compiled code would fail at each loop that it had not seen.

function countBuckets(
  targets: Uint32Array,
  from: number,
  to: number,
  shift: number,
  counts: Uint32Array,
): void {
  for (let edge = from; edge < to; edge++) counts[targets[edge] >>> shift]++
}

function startBuckets(counts: Uint32Array, first: number): void {
  for (let bucket = 0, start = first; bucket < counts.length; bucket++) {
    const size = counts[bucket]
    counts[bucket] = start
    start += size
  }
}

/** Leaves in `next` where each bucket ends. */
function fillBuckets(
  { offsets, targets }: Adjacency,
  from: number,
  to: number,
  shift: number,
  mask: number,
  next: Uint32Array,
  edges: Int32Array,
): void {
  for (let vertex = from; vertex < to; vertex++) {
    const place = (vertex - from) << 16
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
      const other = targets[edge]
      edges[next[other >>> shift]++] = place | (other & mask)
    }
  }
}
