// Label propagation as LDBC Graphalytics defines it: in each synchronous round a vertex takes the
// commonest label among its neighbours, the smallest of equals. A neighbour linked both ways counts
// twice; self-loops do not count. Labels are ranks.

import { vertexMap, vertexSum } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { arrayOf, type Made, perThread, perVertex, several } from '../graph/arrays.js'
import { readersAlong } from '../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'

const ARRAYS = {
  lists: readersAlong('both'),
  votes: perThread(perVertex(Int32Array)),
  candidates: perThread(
    arrayOf(Int32Array, ({ info }) => info.degrees.out.max + info.degrees.in.max),
  ),
  halves: several(2, perVertex(Int32Array)),
}

export const cdlp: Kernel<'cdlp'> = () => ({ ranks: true, run: withArrays(ARRAYS, propagate) })

function propagate(
  { graph, parameters: { iterations } }: Input<'cdlp'>,
  { lists, votes, candidates, halves }: Made<typeof ARRAYS>,
): ProgramOutput {
  const all = VertexSubset.all(graph)
  let [labels, next] = halves

  /** Returns 1 if the label changes. */
  function elect(vertex: number): number {
    const current = labels
    let count = 0
    for (let l = 0; l < lists.length; l++) {
      const { targets } = lists[l]
      for (let end = lists[l].of(vertex), edge = lists[l].start; edge < end; edge++) {
        if (targets[edge] === vertex) continue
        const label = current[targets[edge]]
        if (votes[label]++ === 0) candidates[count++] = label
      }
    }
    let winner = current[vertex]
    for (let i = 0, most = 0; i < count; i++) {
      const label = candidates[i]
      if (votes[label] > most || (votes[label] === most && label < winner)) {
        winner = label
        most = votes[label]
      }
      votes[label] = 0
    }
    next[vertex] = winner
    return winner === current[vertex] ? 0 : 1
  }

  vertexMap(graph, all, (vertex) => {
    labels[vertex] = graph.rankOf(vertex)
  })
  // After a round without a change, the remaining rounds would change nothing either.
  for (let round = 0, changes = 1; round < iterations && changes > 0; round++) {
    graph.beginStep(round, iterations)
    changes = vertexSum(graph, all, elect)
    ;[labels, next] = [next, labels]
  }

  const IN_USE = -1
  vertexMap(graph, all, (vertex) => {
    next[labels[vertex]] = IN_USE
  })
  const communities = vertexSum(graph, all, (label) => (next[label] === IN_USE ? 1 : 0))
  return { values: labels, kind: 'vertex', iterations, summary: { communities } }
}
