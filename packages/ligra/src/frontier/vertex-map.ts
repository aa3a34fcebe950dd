import { copyOf, keyOf, neverInlined } from '@graphmill/runtime/internal'
import type { LigraGraph } from '../graph/graph.js'
import { emptyMembers, forEachBatch, scratchOf } from './members.js'
import { countBitmap, VertexSubset } from './vertex-subset.js'

type Visitor = (vertex: number) => unknown

const MAX_GRAIN = 256

/** Its loop visits `list[from]` up to `list[to]`, or those numbers themselves. Each function gets a copy. */
function visiting(isListed: boolean, adds: boolean) {
  return (visit: Visitor, list: Uint32Array, from: number, to: number): number => {
    const fromList = isListed
    const sums = adds
    let sum = 0
    for (let i = from | 0, end = to | 0; i < end; i++) {
      const value = visit(fromList ? list[i] : i)
      if (sums) sum += value as number
    }
    return sum
  }
}

function run(
  graph: LigraGraph,
  subset: VertexSubset,
  visit: Visitor,
  adds: boolean,
  original = visit,
): number {
  const { thread } = graph
  const { members, size } = subset
  const { batch } = scratchOf(graph)
  const key = `${subset.isAll} ${adds} ${keyOf(visiting, visit, original)}`
  const loop = graph.kept(key, () => neverInlined(copyOf(visiting)(!subset.isAll, adds)))
  if (!members || subset.isAll)
    return graph.sumOverRanges('out', (start, end) => loop(visit, batch, start, end))
  let sum = 0
  if (subset.isListed) {
    const grain = Math.min(MAX_GRAIN, Math.ceil((size + 1) / (4 * thread.count)))
    const report = thread.takeStep()
    thread.barrier()
    for (let from = thread.claim() * grain; from < size; from = thread.claim() * grain) {
      report?.(from / size)
      sum += loop(visit, members.list, from, Math.min(size, from + grain))
    }
    return thread.sum(sum)
  }
  return graph.sumOverRanges('out', (start, end) => {
    sum = 0
    forEachBatch(members.bits, start, end, batch, (count) => {
      sum += loop(visit, batch, 0, count)
    })
    return sum
  })
}

/** Collective. Calls a function once for each vertex of a subset, on some thread. */
export function vertexMap(
  graph: LigraGraph,
  subset: VertexSubset,
  visit: (vertex: number) => void,
): void {
  run(graph, subset, visit, false)
}

/**
 * Collective. A `vertexMap` for a visitor whose own loops are nearly all of a long run.
 * `visitorOf` is compiled for these arrays alone, so it may use nothing but its argument.
 */
export function heavyVertexMap<Setting>(
  graph: LigraGraph,
  isVisited: (vertex: number) => boolean,
  visitorOf: (arrays: Setting) => Visitor,
  arrays: Setting,
): void {
  const visit = neverInlined(copyOf(visitorOf)(arrays))
  vertexMap(graph, VertexSubset.all(graph), (vertex) => {
    if (isVisited(vertex)) visit(vertex)
  })
}

/** Collective. Like `vertexMap`, and returns the sum of the results. */
export function vertexSum(
  graph: LigraGraph,
  subset: VertexSubset,
  term: (vertex: number) => number,
): number {
  return run(graph, subset, term, true)
}

/** Collective. Like `vertexMap`, and returns the vertices for which the result is true. */
export function vertexFilter(
  graph: LigraGraph,
  subset: VertexSubset,
  test: (vertex: number) => boolean,
): VertexSubset {
  const isListed = subset.isListed && !subset.isAll
  if (isListed) {
    return VertexSubset.collect(graph, (collector) =>
      run(graph, subset, (vertex) => test(vertex) && collector.add(vertex), false, test),
    )
  }
  const members = emptyMembers(graph)
  const { bits } = members
  const mark = (vertex: number) => {
    if (test(vertex)) bits[vertex >>> 5] |= 1 << (vertex & 31)
  }
  run(graph, subset, mark, false, test)
  return new VertexSubset(graph, members, countBitmap(graph, members, graph.lists('out')))
}
