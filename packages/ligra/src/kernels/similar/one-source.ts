// The likeness of every vertex to the source. Each thread credits its own range of vertices.

import { firstWhere } from '@graphmill/shard-format/internal'
import { type Made, perVertex } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { type Neighbours, neighboursAlong, simpleDegree } from '../../graph/neighbours.js'
import { type Input, type Method, type ProgramOutput, withArrays } from '../../programs/kernel.js'
import { MIDDLES } from './middles.js'
import { rowsOf, Shortlist } from './shortlist.js'

const arraysFor = (best: number) => ({
  around: neighboursAlong('both'),
  middles: MIDDLES,
  values: perVertex(Float64Array),
  edges: rowsOf(best, 'one'),
})

export const oneSource = (best: number): Method<'similar'>['run'] =>
  withArrays(arraysFor(best), compare)

type Range = [first: number, last: number]

function compare(
  { graph, parameters: { measure }, source = 0 }: Input<'similar'>,
  { around, middles, values, edges }: Made<typeof arraysFor>,
): ProgramOutput {
  const { thread } = graph
  const range = thread.share(graph.vertices)
  const end = around.of(source)
  const count = middles.take(source, around.targets, around.start, end)
  middles.weigh(count, measure, (middle) => simpleDegree(graph, around, middle))
  for (let i = 0; i < count; i++) {
    credit(values, range, around, middles.at(i), middles.worth(i))
    if (i % 64 > 0) continue
    thread.throwIfStopped()
    graph.progress(i / count, 2)
  }
  graph.progress(1, 2)
  if (source >= range[0] && source < range[1]) values[source] = 0
  if (measure === 'jaccard') divideByUnions(graph, values, range, around, count)
  thread.barrier()
  if (thread.isLeader && edges.targets.length > 0) {
    keepBest(graph, values, new Shortlist(edges.targets, edges.values, edges.targets.length))
    edges.starts.fill(edges.targets.length, graph.rankOf(source) + 1)
  }
  return { values, iterations: 1, edges }
}

function credit(
  sums: Float64Array,
  range: Range,
  around: Neighbours,
  middle: number,
  worth: number,
) {
  const { targets } = around
  const [first, last] = range
  const end = around.of(middle)
  const start = firstWhere(end, (place) => targets[place] >= first, around.start)
  for (let i = start; i < end && targets[i] < last; i++)
    if (targets[i] !== middle) sums[targets[i]] += worth
}

function divideByUnions(
  graph: LigraGraph,
  sums: Float64Array,
  [first, last]: Range,
  around: Neighbours,
  sourceDegree: number,
): void {
  for (let vertex = first; vertex < last; vertex++)
    if (sums[vertex] > 0)
      sums[vertex] /= sourceDegree + simpleDegree(graph, around, vertex) - sums[vertex]
}

function keepBest(graph: LigraGraph, values: Float64Array, shortlist: Shortlist): void {
  for (let vertex = 0; vertex < values.length; vertex++)
    if (values[vertex] > 0 && values[vertex] >= shortlist.bar)
      shortlist.offer(graph.rankOf(vertex), values[vertex])
  shortlist.close()
}
