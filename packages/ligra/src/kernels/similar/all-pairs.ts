// The vertices most like each vertex. The threads share out the vertices. The work is the sum of the
// squares of the degrees, and the memory only that of the rows that are kept.

import type { Measure } from '@graphmill/algorithms/internal'
import { heavyVertexMap, vertexMap, vertexSum } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { arrayOf, built, depending, type Made, perThread, perVertex } from '../../graph/arrays.js'
import { neighboursAlong, simpleDegree } from '../../graph/neighbours.js'
import { type Input, type Method, type ProgramOutput, withArrays } from '../../programs/kernel.js'
import { MIDDLES } from './middles.js'
import { rowsOf, Shortlist } from './shortlist.js'

/** A thread reports, and looks whether the run is over, after at most so many paths of two hops. */
const PATHS_PER_REPORT = 2 ** 18

type Lists = Record<'offsets' | 'targets', Uint32Array>

/** Each list is read once for each of its members, so it pays to decode and merge them beforehand. */
const COPIED_LISTS = built(
  {
    around: neighboursAlong('both'),
    offsets: arrayOf(Uint32Array, ({ info }) => info.vertices + 1),
    targets: arrayOf(Uint32Array, ({ info }) => 2 * (info.edges - info.selfLoops)),
  },
  (graph, { around, offsets, targets }): Lists => {
    const all = VertexSubset.all(graph)
    vertexMap(graph, all, (vertex) => {
      offsets[vertex + 1] = simpleDegree(graph, around, vertex)
    })
    for (let vertex = 0; graph.thread.isLeader && vertex < graph.vertices; vertex++)
      offsets[vertex + 1] += offsets[vertex]
    vertexMap(graph, all, (vertex) => {
      for (let end = around.of(vertex), i = around.start, at = offsets[vertex]; i < end; i++)
        if (around.targets[i] !== vertex) targets[at++] = around.targets[i]
    })
    return { offsets, targets }
  },
)

/** The undirected graph without self-loops, in plain arrays. */
const SIMPLE_LISTS = depending<Lists>(({ info, isCoded }) =>
  info.directed || info.selfLoops > 0 || isCoded ? COPIED_LISTS : built({}, (graph) => graph.out),
)

const arraysFor = (best: number, measure: Measure) => ({
  lists: SIMPLE_LISTS,
  middles: MIDDLES,
  // Whole numbers take half of the cache.
  sums: perThread<Float64Array | Int32Array>(
    measure === 'adamic-adar' ? perVertex(Float64Array) : perVertex(Int32Array),
  ),
  credited: perThread(arrayOf(Int32Array, ({ info }) => info.vertices + 1)),
  // The paths that each thread has reported.
  followed: arrayOf(Float64Array, ({ threads }) => threads),
  values: perVertex(Float64Array),
  edges: rowsOf(best, 'all'),
})

type Arrays = Made<typeof arraysFor>

export const allPairs = (best: number, measure: Measure): Method<'similar'>['run'] =>
  withArrays(arraysFor(best, measure), (input: Input<'similar'>, arrays) =>
    compare(input, arrays, best),
  )

function compare(
  { graph, parameters }: Input<'similar'>,
  arrays: Arrays,
  best: number,
): ProgramOutput {
  const { lists, values, edges, followed } = arrays
  const { thread } = graph
  const { offsets, targets } = lists
  const degreeOf = (vertex: number) => offsets[vertex + 1] - offsets[vertex]
  const paths = vertexSum(graph, VertexSubset.all(graph), (vertex) => {
    edges.starts[vertex + 1] = (vertex + 1) * best
    return degreeOf(vertex) ** 2
  })
  let unreported = 0
  function advance(more: number): void {
    unreported += more
    if (unreported < Math.min(PATHS_PER_REPORT, paths / 100)) return
    followed[thread.index] += unreported
    unreported = 0
    thread.throwIfStopped()
    const done = followed.reduce((sum, each) => sum + each)
    graph.progress(done, paths)
  }
  graph.progress(0, paths)
  heavyVertexMap(graph, () => best > 0, fillingRow, {
    ...arrays,
    offsets,
    targets,
    ranks: graph.ranks ?? null,
    shortlist: new Shortlist(edges.targets, edges.values, best),
    measure: parameters.measure,
    best,
    degreeOf,
    advance,
  })
  return { values, iterations: 1, edges }
}

/** One thread's. */
interface Filling extends Arrays, Lists {
  ranks: Uint32Array | null
  shortlist: Shortlist
  measure: Measure
  best: number
  degreeOf(vertex: number): number
  advance(paths: number): void
}

function fillingRow(filling: Filling) {
  const isJaccard = filling.measure === 'jaccard'

  /** Returns how many vertices have been credited. */
  function credit(middle: number, worth: number, before: number): number {
    const { offsets, targets, sums, credited } = filling
    let count = before | 0
    for (let i = offsets[middle], end = offsets[middle + 1]; i < end; i++) {
      const other = targets[i]
      const sum = sums[other]
      sums[other] = sum + worth
      // No branch: whether a vertex is new cannot be predicted.
      credited[count] = other
      count = (count + +(sum === 0)) | 0
    }
    return count
  }

  function offerCredited(vertex: number, degree: number, count: number): void {
    const { offsets, ranks, sums, credited, shortlist } = filling
    // The union has at least the vertex's own neighbours, so most are turned away without a look at theirs.
    const scale = isJaccard ? degree * (1 - 2 ** -40) : 1
    let leastSum = 0
    for (let i = 0; i < count; i++) {
      const other = credited[i]
      const sum = sums[other]
      sums[other] = 0
      if (sum < leastSum || other === vertex) continue
      const likeness = isJaccard ? sum / (degree + offsets[other + 1] - offsets[other] - sum) : sum
      if (likeness < shortlist.bar) continue
      shortlist.offer(ranks === null ? other : ranks[other], likeness)
      leastSum = shortlist.bar * scale
    }
  }

  return (vertex: number): void => {
    const { offsets, targets, ranks, middles, shortlist, values, edges, degreeOf } = filling
    const degree = middles.take(vertex, targets, offsets[vertex], offsets[vertex + 1])
    middles.weigh(degree, filling.measure, degreeOf)
    let count = 0
    let paths = 0
    for (let i = 0; i < degree; i++) {
      count = credit(middles.at(i), middles.worth(i), count)
      paths += degreeOf(middles.at(i))
    }
    const first = filling.best * (ranks === null ? vertex : ranks[vertex])
    shortlist.open(first)
    offerCredited(vertex, degree, count)
    shortlist.close()
    values[vertex] = edges.values[first]
    filling.advance(paths)
  }
}
