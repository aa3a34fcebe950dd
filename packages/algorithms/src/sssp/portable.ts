// Weighted distances from a source, by relaxing edges until nothing improves.

import type { ProgramContext, VertexProgram } from '@graphmill/engine'
import { InputError } from '@graphmill/runtime'
import { portable as bfs, reach } from '../bfs/portable.js'
import type { SearchParameters } from '../search/parameters.js'

export function negativeCycle(): never {
  throw new InputError(
    'A cycle of negative weight can be reached from the source, so there are no shortest paths. (A negative edge that can be followed both ways is such a cycle.) Correct the weights, or run bfs.',
  )
}

export function portable(context: ProgramContext<SearchParameters>): VertexProgram {
  const { graph, parameters, sourceCount } = context
  const byHops: VertexProgram = {
    ...bfs(context),
    kind: 'real',
    summary: (run) => ({ reached: reach(run).reached }),
  }
  if (!graph.weights) return byHops
  const weighted: VertexProgram = {
    ...byHops,
    send: undefined,
    along: (distance, weight) => distance + weight,
  }
  if (graph.weights.min >= 0) return weighted
  if (!graph.directed || parameters.direction === 'both')
    return {
      ...weighted,
      along: (distance, weight) => (weight < 0 ? negativeCycle() : distance + weight),
    }

  // A path of k edges is found by round k. So a gain in round n, or a way back to the only source
  // at a gain, proves a negative cycle.
  return {
    ...weighted,
    asynchronous: false,
    apply(known, offered, vertex, { round }) {
      if (offered < known && ((sourceCount === 1 && vertex.isSource) || round >= graph.vertices))
        negativeCycle()
      return Math.min(known, offered)
    },
  }
}
