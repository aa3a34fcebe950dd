// Likeness by shared neighbours, ignoring direction and self-loops: Jaccard's (1901), Adamic and
// Adar's (2003), or their number. Each neighbour of a vertex credits all of its own neighbours, which
// is one row of the adjacency matrix's square (Gustavson, 1978). With a source, the threads share that
// row. Without, they share out the rows, and keep only the best of each.

import { type Measure, mostAlike } from '@graphmill/algorithms/internal'
import { firstWhere } from '@graphmill/shard-format/internal'
import { vertexMap, vertexSum } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { arrayOf, built, type Made, perThread, perVertex, together } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { mostNeighbours, neighboursAlong, simpleDegree } from '../../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../../programs/kernel.js'
import { Shortlist } from './shortlist.js'

/** Few, since one row may take a pass over the graph, and a run stops only between claims. */
const ROWS_PER_CLAIM = 8

/**
 * One thread's copy of a vertex's neighbours, itself apart, each followed by its degree. For Adamic
 * and Adar they go by degree, so that a sum has the same bits whatever the store's order.
 */
const MIDDLES = built(
  {
    around: neighboursAlong('both'),
    pairs: perThread(arrayOf(Uint32Array, (shape) => 2 * mostNeighbours(shape))),
  },
  (_, { around, pairs }) => {
    const keys = new BigUint64Array(pairs.buffer, pairs.byteOffset, pairs.length / 2)
    /** Returns where they end in `pairs`. */
    function of(vertex: number, degreeOf: (vertex: number) => number, measure: Measure): number {
      let size = 0
      for (let end = around.of(vertex), i = around.start; i < end; i++) {
        const middle = around.targets[i]
        if (middle === vertex) continue
        pairs[size++] = middle
        pairs[size++] = degreeOf(middle)
      }
      if (measure === 'adamic-adar' && size > 4) keys.subarray(0, size / 2).sort()
      return size
    }
    return { pairs, of }
  },
)

const common = (rows: number) => ({
  around: neighboursAlong('both'),
  middles: MIDDLES,
  values: perVertex(Float64Array),
  edges: together({
    starts: arrayOf(Uint32Array, ({ info }) => info.vertices + 1),
    targets: arrayOf(Int32Array, rows),
    values: arrayOf(Float64Array, rows),
  }),
})

const forAll = (rows: number) => ({
  ...common(rows),
  degrees: perVertex(Int32Array),
  sums: perThread(perVertex(Float64Array)),
  credited: perThread(arrayOf(Uint32Array, ({ info }) => info.vertices + 1)),
  // The paths of two hops that each thread has followed.
  followed: arrayOf(Float64Array, ({ threads }) => threads),
})

export const similar: Kernel<'similar'> = ({ info, parameters, hasSource }) => {
  const best = mostAlike(info, parameters.best)
  const run = hasSource
    ? withArrays(common(best), compareWithSource)
    : withArrays(forAll(best * info.vertices), compareAll)
  return { ranks: true, run }
}

/** It is infinite for degree 1, but such a neighbour credits only the vertex that it was reached from. */
const worthOf = (measure: Measure, degree: number) =>
  measure === 'adamic-adar' ? 1 / Math.log(degree) : 1

function compareWithSource(
  { graph, parameters: { measure }, source = 0 }: Input<'similar'>,
  { around, middles, values, edges }: Made<typeof common>,
): ProgramOutput {
  const { thread, vertices } = graph
  const { targets } = around
  const degreeOf = (vertex: number) => simpleDegree(graph, around, vertex)
  const size = middles.of(source, measure === 'adamic-adar' ? degreeOf : () => 0, measure)
  const [first, last] = thread.share(vertices)
  for (let at = 0; at < size; at += 2) {
    const middle = middles.pairs[at]
    const worth = worthOf(measure, middles.pairs[at + 1])
    const end = around.of(middle)
    let i = firstWhere(end, (place) => targets[place] >= first, around.start)
    for (; i < end && targets[i] < last; i++)
      if (targets[i] !== middle && targets[i] !== source) values[targets[i]] += worth
    thread.throwIfStopped()
    graph.progress(at, size)
  }
  if (measure === 'jaccard')
    vertexMap(graph, VertexSubset.all(graph), (vertex) => {
      if (values[vertex] > 0) values[vertex] /= size / 2 + degreeOf(vertex) - values[vertex]
    })
  thread.barrier()
  if (thread.isLeader && edges.targets.length > 0) {
    const shortlist = new Shortlist(edges.targets, edges.values, edges.targets.length)
    for (let vertex = 0; vertex < vertices; vertex++)
      if (values[vertex] > 0) shortlist.offer(graph.rankOf(vertex), values[vertex])
    shortlist.close()
    edges.starts.fill(edges.targets.length, graph.rankOf(source) + 1)
  }
  return { values, iterations: 1, edges }
}

function compareAll(
  { graph, parameters }: Input<'similar'>,
  arrays: Made<typeof forAll>,
): ProgramOutput {
  const { around, values, edges, degrees, followed } = arrays
  const { thread } = graph
  const best = mostAlike(graph.info, parameters.best)
  const paths = vertexSum(graph, VertexSubset.all(graph), (vertex) => {
    edges.starts[vertex + 1] = (vertex + 1) * best
    degrees[vertex] = simpleDegree(graph, around, vertex)
    return degrees[vertex] ** 2
  })
  const fillRow = rowFiller(graph, arrays, parameters.measure, best)
  thread.forEachRange(best > 0 ? graph.vertices : 0, ROWS_PER_CLAIM, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) followed[thread.index] += fillRow(vertex)
    if (thread.isLeader)
      graph.progress(
        followed.reduce((sum, each) => sum + each),
        paths,
      )
  })
  return { values, iterations: 1, edges }
}

/** What it returns lists the vertices that are most like one, and returns the paths that it followed. */
function rowFiller(graph: LigraGraph, arrays: Made<typeof forAll>, measure: Measure, best: number) {
  const { around, middles, values, edges, degrees, sums, credited } = arrays
  const { targets } = around
  const { pairs } = middles
  const shortlist = new Shortlist(edges.targets, edges.values, best)
  const degreeOf = (vertex: number) => degrees[vertex]
  const isJaccard = measure === 'jaccard'

  function credit(middle: number, worth: number, before: number): number {
    let count = before
    for (let end = around.of(middle), i = around.start; i < end; i++) {
      const other = targets[i]
      if (other === middle) continue
      // No branch: whether a vertex is new cannot be predicted.
      credited[count] = other
      count += Number(sums[other] === 0)
      sums[other] += worth
    }
    return count
  }

  return (vertex: number): number => {
    const size = middles.of(vertex, degreeOf, measure)
    let [count, paths] = [0, 0]
    for (let at = 0; at < size; at += 2) {
      count = credit(pairs[at], worthOf(measure, pairs[at + 1]), count)
      paths += pairs[at + 1]
    }
    const first = best * graph.rankOf(vertex)
    shortlist.open(first)
    for (let at = 0; at < count; at++) {
      const other = credited[at]
      const sum = sums[other]
      sums[other] = 0
      const likeness = isJaccard ? sum / (size / 2 + degrees[other] - sum) : sum
      if (likeness >= shortlist.bar && other !== vertex)
        shortlist.offer(graph.rankOf(other), likeness)
    }
    shortlist.close()
    values[vertex] = edges.values[first]
    return paths
  }
}
