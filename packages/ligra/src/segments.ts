// Lists regrouped by the segment of 65,536 vertices that each entry lies in, so that a pass over one
// segment finds all the values it reads in cache (Zhang and others, "Making caches work for graph
// analytics", 2017). 2 bytes per edge, and 8 per run.

import { MIB } from '@graphmill/runtime'
import { arcCount, type EdgeDirection, type GraphInfo } from '@graphmill/shard-format'
import type { Adjacency, LigraGraph } from './graph.js'
import type { Tuning } from './tuning.js'

/** A run is the part of one vertex's list that lies in one segment. */
export interface Segments {
  /** A segment has 2^bits vertices. */
  bits: number
  /** Each entry, less the first vertex of its segment. */
  entries: Uint16Array
  /** Whose list each run is from; ascending within a segment. */
  owners: Uint32Array
  /** Where each run starts in `entries`, and after them where the last one ends. */
  starts: Uint32Array
  /** The first run of each segment, and after them the number of runs. */
  firstRuns: number[]
}

/** With fewer runs for each list, the lists are local already. */
const MIN_RUNS_PER_VERTEX = 2
/** Shorter runs cost more in mispredicted branches than they save in cache misses. */
const MIN_RUN_LENGTH = 3
const RANGES_PER_THREAD = 8

export const segmentBytes = ({ entries, owners, starts }: Segments) =>
  entries.byteLength + owners.byteLength + starts.byteLength

/**
 * What the segments of a list may take, with their totals. A graph that kept its own order seldom
 * gains from them, so it is not promised much: an estimate would mostly be too high.
 */
export function mostSegmentBytes(graph: GraphInfo, list: EdgeDirection, tuning: Tuning): number {
  const count = Math.ceil(graph.vertices / 2 ** tuning.segmentBits)
  const arcs = arcCount(graph)
  if (!mayPay(count, arcs, graph.vertices)) return 0
  const runs = graph.degrees[list].histogram.reduce(
    (sum, vertices, bin) => sum + vertices * Math.min(count, 2 ** bin - 1),
    0,
  )
  const bytes = 2 * arcs + 8 * Math.min(runs, Math.ceil(arcs / MIN_RUN_LENGTH)) + 8 * graph.vertices
  return graph.order === 'degree' ? bytes : Math.min(bytes, arcs + 32 * MIB)
}

const mayPay = (segments: number, arcs: number, vertices: number) =>
  segments > MIN_RUNS_PER_VERTEX && arcs >= MIN_RUN_LENGTH * MIN_RUNS_PER_VERTEX * vertices

/** Collective. Undefined if segments would not pay, or would take more than `maxBytes`. */
export function cutIntoSegments(
  graph: LigraGraph,
  list: Adjacency,
  maxBytes: number,
): Segments | undefined {
  const { thread, vertices } = graph
  const bits = graph.tuning.segmentBits
  const count = Math.ceil(vertices / 2 ** bits)
  const arcs = list.offsets[vertices]
  if (!mayPay(count, arcs, vertices) || 2 * arcs > maxBytes) return undefined

  const cuts = graph.evenRanges(list === graph.out ? 'out' : 'in', RANGES_PER_THREAD * thread.count)
  const ranges = cuts.length - 1
  // For each range and segment: its entries and runs, and later where its next ones go.
  const table = thread.allocate(Uint32Array, 2 * ranges * count)
  const rowOf = (range: number) => table.slice(2 * range * count, 2 * (range + 1) * count)
  thread.forEachChunk(ranges, (range) => {
    const row = rowOf(range)
    countRuns(list, cuts[range], cuts[range + 1], bits, row)
    table.set(row, 2 * range * count)
  })
  const firstRuns = thread.broadcast(() => toPositions(table, ranges, count))
  const runs = firstRuns[count]
  const pays = runs >= MIN_RUNS_PER_VERTEX * vertices && arcs >= MIN_RUN_LENGTH * runs
  if (!pays || 2 * arcs + 8 * runs > maxBytes) return undefined

  const segments = {
    bits,
    entries: thread.allocate(Uint16Array, arcs),
    owners: thread.allocate(Uint32Array, runs),
    starts: thread.allocate(Uint32Array, runs + 1),
    firstRuns,
  }
  segments.starts[runs] = arcs
  thread.forEachChunk(ranges, (range) =>
    copyRuns(list, cuts[range], cuts[range + 1], rowOf(range), segments),
  )
  return segments
}

function countRuns(list: Adjacency, from: number, to: number, bits: number, row: Uint32Array) {
  const { offsets, targets } = list
  for (let vertex = from; vertex < to; vertex++) {
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; ) {
      const start = edge
      const segment = targets[edge++] >>> bits
      while (edge < end && targets[edge] >>> bits === segment) edge++
      row[2 * segment] += edge - start
      row[2 * segment + 1]++
    }
  }
}

function toPositions(table: Uint32Array, ranges: number, count: number): number[] {
  const firstRuns = [0]
  let [entries, runs] = [0, 0]
  for (let segment = 0; segment < count; segment++) {
    for (let at = 2 * segment; at < 2 * ranges * count; at += 2 * count) {
      const [moreEntries, moreRuns] = [table[at], table[at + 1]]
      table[at] = entries
      table[at + 1] = runs
      entries += moreEntries
      runs += moreRuns
    }
    firstRuns.push(runs)
  }
  return firstRuns
}

function copyRuns(list: Adjacency, from: number, to: number, next: Uint32Array, into: Segments) {
  const { offsets, targets } = list
  const { bits, entries, owners, starts } = into
  const mask = (1 << bits) - 1
  for (let vertex = from; vertex < to; vertex++) {
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; ) {
      const segment = targets[edge] >>> bits
      const run = next[2 * segment + 1]++
      let at = next[2 * segment]
      owners[run] = vertex
      starts[run] = at
      do entries[at++] = targets[edge++] & mask
      while (edge < end && targets[edge] >>> bits === segment)
      next[2 * segment] = at
    }
  }
}
