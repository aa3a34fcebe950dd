// `edgeReduce` over lists that are cut into segments.

import { specialise, stopwatch } from '@graphmill/runtime'
import type { EdgeReducer } from './edge-reduce.js'
import type { Adjacency, LigraGraph } from './graph.js'
import { cutIntoSegments, type Segments, segmentBytes } from './segments.js'

const totalsByGraph = new WeakMap<LigraGraph, Float64Array>()

/** Collective. A list's segments, cut on first use if they pay and half the spare memory holds them. */
export function segmentsOf(graph: LigraGraph, list: Adjacency): Segments | undefined {
  const { derived, vertices } = graph
  const name = list === graph.out ? 'out' : 'in'
  const room =
    Math.min(graph.cacheBytes, graph.spareBytes / 2) - (totalsByGraph.has(graph) ? 0 : 8 * vertices)
  if (list.weights || list.coded || room < 0) return undefined
  if (!(name in derived.segments)) {
    const elapsed = stopwatch()
    const segments = cutIntoSegments(graph, list, room)
    graph.spareBytes -= segments ? segmentBytes(segments) : 0
    derived.segments[name] = segments
    derived.seconds += elapsed()
  }
  return derived.segments[name]
}

/** Folds a range of one segment's runs. Copied by `specialise`. */
function foldRuns(
  reducer: EdgeReducer,
  { entries, owners, starts }: Segments,
  totals: Float64Array,
  firstSource: number,
  from: number,
  to: number,
): void {
  for (let run = from, entry = starts[from]; run < to; run++) {
    const target = owners[run]
    // One call of `reduce`: V8 may not inline a second, rarer one, and then boxes every number.
    let total = totals[target]
    for (const end = starts[run + 1]; entry < end; entry++)
      total = reducer.reduce(total, reducer.map(firstSource | entries[entry], target, 1))
    totals[target] = total
  }
}

/** Copied by `specialise`. */
function applyTotals(reducer: EdgeReducer, totals: Float64Array, from: number, to: number): number {
  let sum = 0
  for (let target = from; target < to; target++) sum += reducer.apply(target, totals[target])
  return sum
}

/** The first of some runs that starts at or after an entry. */
function runFrom(starts: Uint32Array, entry: number, first: number, last: number): number {
  let low = first
  for (let high = last; low < high; ) {
    const middle = Math.floor((low + high) / 2)
    if (starts[middle] < entry) low = middle + 1
    else high = middle
  }
  return low
}

/** Collective. A target has one run in a segment, and a barrier ends each segment. */
export function reduceSegments(
  graph: LigraGraph,
  reducer: EdgeReducer,
  segments: Segments,
): number {
  const { thread, tuning } = graph
  const { bits, starts, firstRuns } = segments
  const callbacks = [reducer.map, reducer.reduce, reducer.apply]
  const [fold, apply] = [specialise(foldRuns, ...callbacks), specialise(applyTotals, ...callbacks)]
  const totals = totalsByGraph.get(graph) ?? graph.array(Float64Array)
  totalsByGraph.set(graph, totals)
  totals.fill(reducer.identity, ...thread.share(graph.vertices))
  thread.barrier()
  for (let segment = 0; segment + 1 < firstRuns.length; segment++) {
    const [first, last] = [firstRuns[segment], firstRuns[segment + 1]]
    const runAt = (entry: number) => runFrom(starts, starts[first] + entry, first, last)
    thread.forEachRange(starts[last] - starts[first], 2 * tuning.chunkWork, (from, to) =>
      fold(reducer, segments, totals, segment << bits, runAt(from), runAt(to)),
    )
  }
  return graph.sumOverRanges('out', (start, end) => apply(reducer, totals, start, end))
}
