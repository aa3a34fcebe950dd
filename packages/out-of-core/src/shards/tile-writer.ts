// Distributes an interval's out-edges to its tiles, and cuts them into runs on the way.

import type { Arena } from '@graphmill/runtime/internal'
import type { EdgeStream } from './edge-stream.js'
import type { LayoutFile } from './layout-file.js'
import type { Shards } from './shards.js'

/** Writes an engine's own columns for one interval. */
export type OutEdgeWriter = (
  file: LayoutFile,
  shards: Shards,
  interval: number,
) => {
  /** Gets its out-edges a piece at a time, in order of their sources, and may overwrite `shardNumbers`. */
  edges(piece: Pick<EdgeStream, 'targets' | 'weights'>, shardNumbers: Uint32Array): void
  /** Gets the next runs of its tile in a shard. */
  runs(shard: number, sources: Uint32Array): void
}

/** For each edge of a piece, in the stream and here. */
export const BYTES_PER_PIECE_EDGE = 40

/** How far one interval's tiles have come. */
export class TileCounts {
  readonly edges: Float64Array
  readonly runs: Float64Array
  private readonly lastSources: Uint32Array
  /** What each tile's last block can still take. */
  private readonly room: Int32Array

  constructor(
    intervals: number,
    private readonly blockEdges: number,
  ) {
    this.edges = new Float64Array(intervals)
    this.runs = new Float64Array(intervals)
    this.lastSources = new Uint32Array(intervals)
    this.room = new Int32Array(intervals)
  }

  /** Counts an edge. Returns its place in its block if it starts a run, and else -1. */
  add(source: number, shard: number): number {
    const { room, blockEdges } = this
    const place = room[shard] === 0 ? 0 : blockEdges - room[shard]
    room[shard] = blockEdges - place - 1
    this.edges[shard]++
    if (place > 0 && source === this.lastSources[shard]) return -1
    this.lastSources[shard] = source
    this.runs[shard]++
    return place
  }
}

export class TileWriter {
  private readonly shardNumbers: Uint32Array
  private readonly sources: Uint32Array
  private readonly runStarts: Uint32Array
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
    this.runStarts = arena.take(Uint32Array, length)
    this.targets = arena.take(Uint32Array, length)
    this.weights = stream.weights && arena.take(Float64Array, length)
  }

  write(from: number, reached: (vertex: number) => void, own?: ReturnType<OutEdgeWriter>): void {
    const { file, shards, stream } = this
    const { intervals, firstVertices } = shards
    const counts = new TileCounts(intervals, shards.blockEdges)
    stream.forEachPiece(firstVertices[from], firstVertices[from + 1], (count) => {
      reached(stream.sources[0])
      const ends = this.group(count, firstVertices[from])
      for (let to = 0, start = 0; to < intervals; start = ends[to++]) {
        if (ends[to] === start) continue
        const edge = shards.tileStart(from, to) + counts.edges[to]
        const run = shards.firstRuns[shards.firstBlock(from, to)] + counts.runs[to]
        file.writeNumbers('targets', this.targets.subarray(start, ends[to]), edge)
        if (this.weights) file.write('weights', this.weights.subarray(start, ends[to]), edge)
        const runs = this.cutRuns(from, to, start, ends[to], counts)
        file.writeNumbers('runSources', this.sources.subarray(0, runs), run)
        file.writeNumbers('runStarts', this.runStarts.subarray(0, runs), run)
        own?.runs(to, this.sources.subarray(0, runs))
      }
      own?.edges(stream, this.shardNumbers.subarray(0, count))
    })
  }

  /** Orders the stream's piece by shard, stably, and returns where each shard's part ends. */
  private group(count: number, firstSource: number): Int32Array {
    const { shardNumbers, sources, targets, weights, intervalOf } = this
    const { sources: givenSources, targets: givenTargets, weights: givenWeights } = this.stream
    const { firstVertices, intervals } = this.shards
    const next = new Int32Array(intervals + 1)
    for (let i = 0; i < count; i++) {
      shardNumbers[i] = intervalOf(givenTargets[i])
      next[shardNumbers[i] + 1]++
    }
    for (let to = 1; to < next.length; to++) next[to] += next[to - 1]
    for (let i = 0; i < count; i++) {
      const at = next[shardNumbers[i]]++
      sources[at] = givenSources[i] - firstSource
      targets[at] = givenTargets[i] - firstVertices[shardNumbers[i]]
      if (weights && givenWeights) weights[at] = givenWeights[i]
    }
    return next
  }

  /** Leaves the runs that start among some edges at the front of the arrays, and returns how many. */
  private cutRuns(from: number, to: number, start: number, end: number, counts: TileCounts) {
    const { sources, runStarts, shards } = this
    const firstBlock = shards.firstBlock(from, to)
    let runs = 0
    for (let i = start; i < end; i++) {
      const source = sources[i]
      const place = counts.add(source, to)
      if (place < 0) continue
      sources[runs] = source
      runStarts[runs++] = place
      if (place > 0) continue
      const id = firstBlock + (counts.edges[to] - 1) / shards.blockEdges
      shards.firstRuns[id] = shards.firstRuns[firstBlock] + counts.runs[to] - 1
      shards.firstSources[id] = source
    }
    return runs
  }
}
