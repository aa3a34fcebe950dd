// Each vertex's degree, or the sum of its edges' weights. Counts come from the lists' offsets, and
// weights are added with compensation (Neumaier, 1974), since they may cancel.

import { listsAlong } from '@graphmill/algorithms/internal'
import type { Direction } from '@graphmill/engine/internal'
import { vertexMap } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { type Made, perVertex } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import { neighboursAlong, readersAlong, simpleDegree } from '../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'

const COUNTING = { degrees: perVertex(Float64Array) }
const WITH_LOOPS = { ...COUNTING, around: neighboursAlong('out') }
const weighing = (direction: Direction) => ({ ...COUNTING, readers: readersAlong(direction) })

export const degree: Kernel<'degree'> = ({ info, parameters: { direction, weighted } }) => {
  if (weighted && info.weights) {
    const lists = listsAlong(direction, info.directed)
    return { lists, weights: true, run: withArrays(weighing(direction), addWeights) }
  }
  // An undirected self-loop is stored once and counts twice, so it has to be found.
  if (!info.directed && info.selfLoops > 0)
    return { lists: ['out'], run: withArrays(WITH_LOOPS, countWithLoops) }
  return { lists: [], run: withArrays(COUNTING, count) }
}

function count(
  { graph, parameters: { direction } }: Input<'degree'>,
  { degrees }: Made<typeof COUNTING>,
): ProgramOutput {
  const lists = listsAlong(direction, graph.info.directed)
  const [hasOut, hasIn] = [lists.includes('out'), lists.includes('in')]
  return fill(
    graph,
    degrees,
    (vertex) => (hasOut ? graph.outDegree(vertex) : 0) + (hasIn ? graph.inDegree(vertex) : 0),
  )
}

function countWithLoops(
  { graph }: Input<'degree'>,
  { degrees, around }: Made<typeof WITH_LOOPS>,
): ProgramOutput {
  return fill(
    graph,
    degrees,
    (vertex) => 2 * graph.outDegree(vertex) - simpleDegree(graph, around, vertex),
  )
}

function addWeights(
  { graph }: Input<'degree'>,
  { degrees, readers }: Made<typeof weighing>,
): ProgramOutput {
  const { directed } = graph.info
  return fill(graph, degrees, (vertex) => {
    let sum = 0
    let lost = 0
    for (const reader of readers) {
      for (let end = reader.of(vertex), i = reader.start; i < end; i++) {
        const weight = reader.weight(i) * (!directed && reader.targets[i] === vertex ? 2 : 1)
        const next = sum + weight
        lost += Math.abs(sum) >= Math.abs(weight) ? sum - next + weight : weight - next + sum
        sum = next
      }
    }
    return sum + lost
  })
}

/** Collective. */
function fill(
  graph: LigraGraph,
  degrees: Float64Array,
  degreeOf: (vertex: number) => number,
): ProgramOutput {
  let highest = graph.info.vertices === 0 ? 0 : -Infinity
  graph.beginStep(0, 1)
  vertexMap(graph, VertexSubset.all(graph), (vertex) => {
    degrees[vertex] = degreeOf(vertex)
    if (degrees[vertex] > highest) highest = degrees[vertex]
  })
  return { values: degrees, iterations: 1, summary: { max: graph.thread.max(highest) } }
}
