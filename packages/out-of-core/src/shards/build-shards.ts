// Derives shards from a store's lists, in bounded memory and without a sort: the lists are in order
// of their sources already, so distributing them to the shards keeps each shard sorted.

import type { Thread } from '@graphmill/runtime'
import { Arena, KIB, MIB } from '@graphmill/runtime/internal'
import type { StoreHandle } from '@graphmill/shard-format/internal'
import { StoreReader } from '@graphmill/shard-format/internal'
import { EdgeStream } from './edge-stream.js'
import { LayoutFile, type ShardLayout } from './layout-file.js'
import { Shards, shardTableBytes } from './shards.js'
import { writeVertexColumns } from './vertex-columns.js'

const THREAD_BYTES = 2 * MIB
/** The stream's windows on the store, and what is too small to count. */
const FIXED_BYTES = MIB
const BYTES_PER_PIECE_EDGE = 36
const MAX_PIECE_EDGES = 2 ** 18
const INDEX_PIECE_EDGES = 2 ** 14
const CACHE_BYTES = 128 * KIB
const LOOKUP_BITS = 16

export interface ShardBuild {
  store: StoreHandle
  layout: ShardLayout
  firstVertices: number[]
  /** No interval of several vertices has more load. */
  capacity: number
  workspace: SharedArrayBuffer
}

/**
 * Writes an engine's own columns for one interval. What it returns gets that interval's out-edges a
 * piece at a time, in order of their sources, and may overwrite the number of each one's shard.
 */
export type OutEdgeWriter = (
  file: LayoutFile,
  shards: Shards,
  interval: number,
) => (piece: Pick<EdgeStream, 'targets' | 'weights'>, shardNumbers: Uint32Array) => void

/** The least workspace that a build needs. */
export function shardBuildBytes(intervals: number, capacity: number, threads: number): number {
  return shardTableBytes(intervals) + Math.max(threads * THREAD_BYTES, indexBytes(capacity))
}

const indexBytes = (capacity: number) => 4 * (capacity + INDEX_PIECE_EDGES) + KIB

/** Collective. */
export function buildShards(thread: Thread, build: ShardBuild, ownWriter?: OutEdgeWriter): void {
  const { firstVertices, layout } = build
  const { intervals } = layout
  const store = new StoreReader(build.store, CACHE_BYTES)
  const file = new LayoutFile(layout)
  const workspace = new Arena(build.workspace)
  const ownMemory = () => workspace.part(thread.index, thread.count)
  const intervalOf = intervalLookup(firstVertices)
  const forEachInterval = (
    phase: string,
    body: (interval: number, range: [number, number], reached: (vertex: number) => void) => void,
  ) => {
    const report = intervalReporter(thread, phase, intervals, thread.count)
    thread.forEachChunk(intervals, (interval) => {
      const [first, end] = [firstVertices[interval], firstVertices[interval + 1]]
      report(interval, 0)
      body(interval, [first, end], (vertex) => report(interval, (vertex - first) / (end - first)))
    })
  }
  const streamIn = (arena: Arena) => {
    const fitting = Math.floor((arena.freeBytes - FIXED_BYTES) / BYTES_PER_PIECE_EDGE)
    return new EdgeStream(store, layout.orientation, Math.min(MAX_PIECE_EDGES, fitting), arena)
  }

  const shards = new Shards(
    thread,
    intervals,
    workspace,
    ({ tileStarts, firstVertices: table }) => {
      const stream = streamIn(ownMemory())
      forEachInterval('counting edges', (from, range, reached) => {
        const counts = new Float64Array(intervals)
        stream.forEachPiece(...range, (count) => {
          reached(stream.sources[0])
          for (let i = 0; i < count; i++) counts[intervalOf(stream.targets[i])]++
        })
        for (let to = 0; to < intervals; to++) tileStarts[to * intervals + from + 1] = counts[to]
      })
      if (!thread.isLeader) return
      table.set(firstVertices)
      tileStarts[0] = 0
      for (let tile = 1; tile < tileStarts.length; tile++) tileStarts[tile] += tileStarts[tile - 1]
      file.write('header', Float64Array.of(intervals), 0)
      file.write('firstVertices', table, 0)
      file.write('tileStarts', tileStarts, 0)
    },
  )

  forEachInterval('describing vertices', (_, range) =>
    writeVertexColumns(store, file, range, ownMemory()),
  )
  const arena = ownMemory()
  const tiles = new TileWriter(file, shards, streamIn(arena), intervalOf, arena)
  forEachInterval('writing shards', (interval, _, reached) =>
    tiles.write(interval, reached, ownWriter?.(file, shards, interval)),
  )

  const indexers = Math.min(
    thread.count,
    Math.floor(workspace.freeBytes / indexBytes(build.capacity)),
  )
  const report = intervalReporter(thread, 'indexing shards', intervals, indexers)
  for (
    let shard = thread.index < indexers ? thread.claim() : intervals;
    shard < intervals;
    shard = thread.claim()
  ) {
    report(shard, 0)
    indexByTarget(file, shards, shard, workspace.part(thread.index, indexers), (share) =>
      report(shard, share),
    )
  }
  thread.barrier()
  file.seal(thread)
}

/** There may be as few intervals as threads, so the leader's share of its own stands for the others' too. */
function intervalReporter(thread: Thread, phase: string, intervals: number, threads: number) {
  let done = 0
  return (interval: number, share: number): void => {
    const before = interval - (interval % threads)
    done = Math.max(done, before + share * Math.min(threads, intervals - before))
    thread.throwIfStopped()
    thread.progress(phase, done, intervals)
  }
}

function intervalLookup(firstVertices: number[]): (vertex: number) => number {
  const firsts = Uint32Array.from(firstVertices)
  const vertices = firsts[firsts.length - 1]
  const shift = Math.max(0, 32 - Math.clz32(vertices) - LOOKUP_BITS)
  const table = new Uint32Array((vertices >>> shift) + 1)
  for (let slot = 0, interval = 0; slot < table.length; slot++) {
    while (interval + 2 < firsts.length && firsts[interval + 1] <= slot * 2 ** shift) interval++
    table[slot] = interval
  }
  return (vertex) => {
    let interval = table[vertex >>> shift]
    while (firsts[interval + 1] <= vertex) interval++
    return interval
  }
}

/** A layout with no column of targets keeps them in that of its index, until the index replaces them. */
const targetColumn = ({ handle }: LayoutFile) =>
  'targets' in handle.edgeColumns ? 'targets' : 'byTarget'

/** Distributes an interval's out-edges to its tiles. */
class TileWriter {
  private readonly shardNumbers: Uint32Array
  private readonly sources: Uint32Array
  private readonly targets: Uint32Array
  private readonly weights: Float64Array | undefined

  constructor(
    private readonly file: LayoutFile,
    private readonly shards: Shards,
    private readonly stream: EdgeStream,
    private readonly intervalOf: (vertex: number) => number,
    arena: Arena,
  ) {
    const { length } = stream.sources
    this.shardNumbers = arena.take(Uint32Array, length)
    this.sources = arena.take(Uint32Array, length)
    this.targets = arena.take(Uint32Array, length)
    this.weights = stream.weights && arena.take(Float64Array, length)
  }

  write(
    from: number,
    reached: (vertex: number) => void,
    writeOwn?: ReturnType<OutEdgeWriter>,
  ): void {
    const { file, shards, stream } = this
    const { intervals, firstVertices } = shards
    const nextEdges = Float64Array.from({ length: intervals }, (_, to) =>
      shards.tileStart(from, to),
    )
    stream.forEachPiece(firstVertices[from], firstVertices[from + 1], (count) => {
      reached(stream.sources[0])
      const ends = this.group(count)
      for (let to = 0, start = 0; to < intervals; start = ends[to++]) {
        if (ends[to] === start) continue
        file.write('sources', this.sources.subarray(start, ends[to]), nextEdges[to])
        file.write(targetColumn(file), this.targets.subarray(start, ends[to]), nextEdges[to])
        if (this.weights)
          file.write('weights', this.weights.subarray(start, ends[to]), nextEdges[to])
        nextEdges[to] += ends[to] - start
      }
      writeOwn?.(stream, this.shardNumbers.subarray(0, count))
    })
  }

  /** Orders the stream's piece by shard, stably, and returns where each shard's part ends. */
  private group(count: number): Int32Array {
    const { shardNumbers, sources, targets, weights, intervalOf } = this
    const { sources: givenSources, targets: givenTargets, weights: givenWeights } = this.stream
    const next = new Int32Array(this.shards.intervals + 1)
    for (let i = 0; i < count; i++) {
      shardNumbers[i] = intervalOf(givenTargets[i])
      next[shardNumbers[i] + 1]++
    }
    for (let to = 1; to < next.length; to++) next[to] += next[to - 1]
    for (let i = 0; i < count; i++) {
      const at = next[shardNumbers[i]]++
      sources[at] = givenSources[i]
      targets[at] = givenTargets[i]
      if (weights && givenWeights) weights[at] = givenWeights[i]
    }
    return next
  }
}

/** Lists the positions of a shard's edges by target, so that no run has to sort them. */
function indexByTarget(
  file: LayoutFile,
  shards: Shards,
  shard: number,
  arena: Arena,
  report: (share: number) => void,
): void {
  const [first, start, edges] = [
    shards.firstVertices[shard],
    shards.tileStart(0, shard),
    shards.inEdges(shard),
  ]
  const piece = arena.take(Uint32Array, INDEX_PIECE_EDGES)
  // A single vertex may have more edges than memory holds, and they are in order anyway.
  if (shards.vertices(shard) === 1) {
    for (let done = 0; done < edges; done += piece.length) {
      for (let i = 0; i < piece.length; i++) piece[i] = done + i
      file.write('byTarget', piece.subarray(0, edges - done), start + done)
    }
    return
  }

  const positions = arena.take(Uint32Array, edges)
  const next = arena.take(Uint32Array, shards.vertices(shard))
  next[0] = 0
  file.readBack('inEnds', next.subarray(1), first)
  for (let done = 0; done < edges; done += piece.length) {
    const count = Math.min(piece.length, edges - done)
    report(done / edges)
    file.readBack(targetColumn(file), piece.subarray(0, count), start + done)
    for (let i = 0; i < count; i++) positions[next[piece[i] - first]++] = done + i
  }
  file.write('byTarget', positions, start)
}
