// A maximal independent set: the one that a greedy pass finds in a random order (Blelloch, Fineman
// and Shun, 2012). A vertex joins once all its earlier neighbours are out.

import { lot } from '@graphmill/algorithms/internal'
import { vertexMap, vertexSum } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { WORKLIST } from '../frontier/worklist.js'
import { type Made, perVertex } from '../graph/arrays.js'
import { neighboursAlong, simpleDegree } from '../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'

const [UNDECIDED, IN, OUT] = [0, 1, 2]

const ARRAYS = {
  around: neighboursAlong('both'),
  states: perVertex(Uint8Array),
  // Each vertex's place in the random order, and how many of its earlier neighbours are not yet out.
  places: perVertex(Int32Array),
  awaited: perVertex(Int32Array),
  decided: WORKLIST,
}

export const mis: Kernel<'mis'> = () => ({ ranks: true, run: withArrays(ARRAYS, chooseGreedily) })

function chooseGreedily(
  { graph, parameters: { seed } }: Input<'mis'>,
  { around, states, places, awaited, decided }: Made<typeof ARRAYS>,
): ProgramOutput {
  const all = VertexSubset.all(graph)
  const { targets } = around
  const decide = (vertex: number, state: number) => {
    if (Atomics.compareExchange(states, vertex, UNDECIDED, state) === UNDECIDED) decided.add(vertex)
  }

  vertexMap(graph, all, (vertex) => {
    places[vertex] = lot(seed, graph.rankOf(vertex))
  })
  graph.beginStep(0, 3)
  vertexMap(graph, all, (vertex) => {
    let earlier = 0
    for (let end = around.of(vertex), i = around.start; i < end; i++)
      earlier += Number(places[targets[i]] < places[vertex])
    awaited[vertex] = earlier
    if (earlier === 0) decide(vertex, IN)
  })
  graph.beginStep(1, 3, 2)
  decided.drain((vertex) => {
    for (let end = around.of(vertex), i = around.start; i < end; i++) {
      const other = targets[i]
      if (states[other] !== UNDECIDED) continue
      if (states[vertex] === IN) decide(other, OUT)
      else if (places[other] > places[vertex] && Atomics.sub(awaited, other, 1) === 1)
        decide(other, IN)
    }
  })
  const size = vertexSum(graph, all, (vertex) => (states[vertex] &= IN))
  const scores = awaited
  vertexMap(graph, all, (vertex) => {
    if (states[vertex] === IN) scores[vertex] = simpleDegree(graph, around, vertex)
  })
  return { values: states, scores, iterations: 1, summary: { size } }
}
