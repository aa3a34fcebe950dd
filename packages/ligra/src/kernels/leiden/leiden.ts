// Communities of high modularity, ignoring direction: each vertex gets the rank of the smallest id in
// its own. The Leiden method (Traag, Waltman and van Eck, 2019) moves nodes between communities,
// refines those into well-connected parts, and goes on with the parts as nodes. No step depends on
// the threads.

import { vertexMap, vertexSum } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { type Made, together } from '../../graph/arrays.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../../programs/kernel.js'
import { LABELLING, labeller, SINGLETONS, unite } from '../../structures/union-find.js'
import { moveNodes } from './moving.js'
import { NETWORK_ARRAYS, Network } from './network.js'
import { refine } from './refining.js'

/** For progress: the share of an iteration's remaining work that a level leaves to the next ones. */
const LEFT = 0.3

const ARRAYS = {
  network: together(NETWORK_ARRAYS),
  found: SINGLETONS,
  pieces: SINGLETONS,
  ...LABELLING,
}

export const leiden: Kernel<'leiden'> = ({ parameters }) => ({
  weights: parameters.weighted,
  ranks: true,
  run: withArrays(ARRAYS, findCommunities),
})

function findCommunities(
  { graph, parameters }: Input<'leiden'>,
  arrays: Made<typeof ARRAYS>,
): ProgramOutput {
  const { found, pieces } = arrays
  const { thread } = graph
  const { resolution, iterations, seed } = parameters
  const all = VertexSubset.all(graph)
  const network = new Network(graph, arrays.network, resolution)
  const { communities, nodeOf, vertexLists: lists, vertexStrengths } = arrays.network
  const { totalStrength } = network

  for (let iteration = 0; iteration < iterations && totalStrength > 0; iteration++) {
    network.restart(found)
    for (let level = 0; ; level++) {
      network.stretch = {
        done: iteration + 1 - LEFT ** level,
        size: (1 - LEFT) * LEFT ** level,
        total: iterations,
      }
      moveNodes(network, seed + 1000 * iteration + level)
      refine(network)
      if (!network.aggregate()) break
    }
    vertexMap(graph, all, (vertex) => {
      found[vertex] = communities[nodeOf[vertex]]
    })
  }

  // Moves that are weighed side by side may leave a community in pieces. Apart, they only score higher.
  const inside = vertexSum(graph, all, (vertex) => {
    let sum = 0
    for (let end = lists.of(vertex), i = lists.start; i < end; i++) {
      const other = lists.targets[i]
      if (found[other] !== found[vertex]) continue
      sum += (other === vertex ? 2 : 1) * lists.weight(i)
      if (other < vertex && pieces[other] !== pieces[vertex]) unite(pieces, vertex, other)
    }
    return sum
  })
  const { values, summary } = labeller(graph, pieces, arrays)()
  const expected = thread.broadcast(() => {
    const totals = arrays.network.totals.fill(0)
    for (let vertex = 0; vertex < values.length; vertex++)
      totals[values[vertex]] += vertexStrengths[vertex]
    return totals.reduce((sum, total) => sum + (total / totalStrength) ** 2, 0)
  })
  const modularity = totalStrength > 0 ? inside / totalStrength - resolution * expected : 0
  return {
    values,
    kind: 'vertex',
    iterations,
    summary: { communities: summary.components, modularity },
  }
}
