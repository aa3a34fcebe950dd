// Derives shards from a store's lists, in bounded memory and without a sort: the lists are in order
// of their sources already, so distributing them to the shards keeps each shard sorted.

import type { Thread } from '@graphmill/runtime'
import { Arena, KIB, MIB } from '@graphmill/runtime/internal'
import type { StoreHandle } from '@graphmill/shard-format/internal'
import { StoreReader } from '@graphmill/shard-format/internal'
import { EdgeStream } from './edge-stream.js'
import { LayoutFile, MAX_BLOCK_EDGES, type ShardLayout } from './layout-file.js'
import { type Block, Shards } from './shards.js'
import { BYTES_PER_PIECE_EDGE, type OutEdgeWriter, TileCounts, TileWriter } from './tile-writer.js'
import { writeVertexColumns } from './vertex-columns.js'

const THREAD_BYTES = 2 * MIB
/** The stream's windows on the store, and what is too small to count. */
const FIXED_BYTES = MIB
const MAX_PIECE_EDGES = 2 ** 18
const CACHE_BYTES = 128 * KIB
const LOOKUP_BITS = 16

export interface ShardBuild {
  store: StoreHandle
  layout: Omit<ShardLayout, 'runs'>
  firstVertices: number[]
  /** No interval of several vertices has more load. */
  capacity: number
  workspace: SharedArrayBuffer
}

/** The least workspace that a build needs, beside the tables. */
export const shardBuildBytes = (capacity: number, threads: number) =>
  Math.max(threads * THREAD_BYTES, indexBytes(capacity))

const indexBytes = (capacity: number) => 4 * (capacity + 2 * MAX_BLOCK_EDGES) + KIB

/** Collective. */
export function buildShards(thread: Thread, build: ShardBuild, ownWriter?: OutEdgeWriter): void {
  const { firstVertices, layout } = build
  const { intervals } = layout
  const store = new StoreReader(build.store, CACHE_BYTES)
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
    return new EdgeStream(store, layout, Math.min(MAX_PIECE_EDGES, fitting), arena)
  }

  const shards = new Shards(thread, layout, workspace, (tables) => {
    const stream = streamIn(ownMemory())
    forEachInterval('counting edges', (from, range, reached) => {
      const counts = new TileCounts(intervals, layout.blockEdges)
      stream.forEachPiece(...range, (count) => {
        const { sources, targets } = stream
        reached(sources[0])
        for (let i = 0; i < count; i++) counts.add(sources[i], intervalOf(targets[i]))
      })
      for (let to = 0; to < intervals; to++) {
        tables.tileStarts[to * intervals + from + 1] = counts.edges[to]
        tables.firstRuns[to * intervals + from + 1] = counts.runs[to]
      }
    })
    if (!thread.isLeader) return
    tables.firstVertices.set(firstVertices)
    placeTiles(tables)
  })
  const file = new LayoutFile({ ...layout, runs: shards.runs })

  forEachInterval('describing vertices', (_, range) =>
    writeVertexColumns(store, file, range, ownMemory()),
  )
  const arena = ownMemory()
  const tiles = new TileWriter(file, shards, streamIn(arena), intervalOf, arena)
  forEachInterval('writing shards', (interval, _, reached) =>
    tiles.write(interval, reached, ownWriter?.(file, shards, interval)),
  )

  if (thread.isLeader) shards.save(file)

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

/** Turns the tiles' counts of edges and of runs into their starts. Those of runs move to their first blocks. */
function placeTiles(shards: Shards): void {
  const { tileStarts, firstRuns, firstSources } = shards
  tileStarts[0] = firstRuns[0] = 0
  for (let tile = 1; tile < tileStarts.length; tile++) {
    tileStarts[tile] += tileStarts[tile - 1]
    firstRuns[tile] += firstRuns[tile - 1]
  }
  for (let tile = tileStarts.length - 1, id = firstRuns.length - 1; tile >= 0; tile--) {
    const previous = tile === 0 ? -1 : shards.firstBlock(tile - 1, 0)
    for (const start = firstRuns[tile]; id > previous; id--) firstRuns[id] = start
  }
  firstSources.fill(0)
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

/** Lists a shard's edges by target, each as its position or as its run, so that no sweep has to sort them. */
function indexByTarget(
  file: LayoutFile,
  shards: Shards,
  shard: number,
  arena: Arena,
  report: (share: number) => void,
): void {
  const [start, edges] = [shards.tileStart(0, shard), shards.inEdges(shard)]
  const [entries, targets] = [0, 1].map(() => arena.take(Uint32Array, shards.blockEdges + 1))
  const blocks = shards.inBlocks(shard)
  function listEntries({ slot, count, firstRun, runs }: Block): void {
    report(slot / edges)
    if (file.handle.unit === 'edge') {
      for (let i = 0; i < count; i++) entries[i] = slot + i
      return
    }
    const starts = targets.subarray(0, runs)
    file.readNumbersBack('runStarts', starts, firstRun)
    for (let i = count - 1, run = runs - 1; i >= 0; i--) {
      if (i < starts[run]) run--
      entries[i] = firstRun - blocks[0].firstRun + run
    }
  }

  // A single vertex may have more edges than memory holds, and they are in order anyway.
  if (shards.vertices(shard) === 1) {
    for (const block of blocks) {
      listEntries(block)
      file.writeNumbers('byTarget', entries.subarray(0, block.count), block.start)
    }
    return
  }

  const index = arena.take(Uint32Array, edges)
  const next = arena.take(Uint32Array, shards.vertices(shard))
  next[0] = 0
  file.readBack('inEnds', next.subarray(1), shards.firstVertices[shard])
  for (const block of blocks) {
    listEntries(block)
    file.readNumbersBack('targets', targets.subarray(0, block.count), block.start)
    for (let i = 0; i < block.count; i++) index[next[targets[i]]++] = entries[i]
  }
  file.writeNumbers('byTarget', index, start)
}
