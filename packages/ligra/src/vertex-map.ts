import { copyOf, keyOf } from '@graphmill/runtime'
import type { LigraGraph } from './graph.js'
import { emptyMembers, forEachBatch, scratchOf } from './members.js'
import { takeCensus, VertexSubset } from './vertex-subset.js'

type Visitor = (vertex: number) => unknown

const MAX_GRAIN = 256

/** Visits `list[from]` up to `list[to]`, or those numbers themselves. Each function gets a copy. */
function visitLoop(
  visit: Visitor,
  list: Uint32Array | undefined,
  from: number,
  to: number,
  adds: boolean,
): number {
  let sum = 0
  for (let i = from; i < to; i++) {
    const value = visit(list === undefined ? i : list[i])
    if (adds) sum += value as number
  }
  return sum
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
  const loop = graph.kept(keyOf(visitLoop, visit, original), () => copyOf(visitLoop))
  if (!members || subset.isAll)
    return graph.sumOverRanges('out', (start, end) => loop(visit, undefined, start, end, adds))
  let sum = 0
  if (subset.isListed) {
    const grain = Math.min(MAX_GRAIN, Math.ceil((size + 1) / (4 * thread.count)))
    thread.barrier()
    for (let from = thread.claim() * grain; from < size; from = thread.claim() * grain) {
      sum += loop(visit, members.list, from, Math.min(size, from + grain), adds)
    }
    return thread.sum(sum)
  }
  const { batch } = scratchOf(graph)
  return graph.sumOverRanges('out', (start, end) => {
    sum = 0
    forEachBatch(members.bits, start, end, batch, (count) => {
      sum += loop(visit, batch, 0, count, adds)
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
  return new VertexSubset(graph, members, takeCensus(graph, members, graph.lists('out')))
}
