// Biconnected components, ignoring direction and self-loops: 1 for each articulation point. Tarjan and
// Vishkin's method (1985) on a breadth-first forest. A vertex stands for the edge to its parent, and
// union-find joins those that lie on one cycle. A point's score is how many vertices its removal
// separates from the largest piece that is left of its component.

import { vertexFilter, vertexMap, vertexSum } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { type Made, perVertex, several } from '../graph/arrays.js'
import { readersAlong } from '../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'
import { LEVELS } from '../structures/levels.js'
import { find, SINGLETONS, unite } from '../structures/union-find.js'
import { FRONTIERS } from '../traversal/edge-map.js'
import { traverse } from '../traversal/traverse.js'
import { COMPONENTS } from './wcc/wcc.js'

const STEPS = 6

const ARRAYS = {
  findComponents: COMPONENTS,
  parents: perVertex(Int32Array, -1),
  hops: perVertex(Int32Array, -1),
  frontiers: FRONTIERS,
  levels: LEVELS,
  subtrees: several(4, perVertex(Int32Array)),
  groups: SINGLETONS,
  lists: readersAlong('both'),
  isCut: perVertex(Uint8Array),
}

export const bcc: Kernel<'bcc'> = () => ({ ranks: true, run: withArrays(ARRAYS, joinCycles) })

function joinCycles({ graph }: Input<'bcc'>, arrays: Made<typeof ARRAYS>): ProgramOutput {
  const { parents, hops, groups, lists, isCut } = arrays
  const { thread } = graph
  const all = VertexSubset.all(graph)
  graph.beginStep(0, STEPS)
  const components = arrays.findComponents().values
  const roots = vertexFilter(graph, all, (vertex) => {
    if (components[vertex] === graph.rankOf(vertex)) hops[vertex] = 0
    return hops[vertex] === 0
  })
  // Whichever parent wins a race will do.
  const update = (from: number, to: number) => {
    parents[to] = from
    hops[to] = hops[from] + 1
    return true
  }
  const cond = (to: number) => hops[to] < 0
  graph.beginStep(1, STEPS)
  const { rounds } = traverse(
    graph,
    roots,
    { update, updateAtomic: update, cond },
    { direction: 'both' },
  )
  const { order } = arrays.levels.sort(hops, rounds)

  // A subtree is a range of preorder numbers; `lows` and `highs` say how far its edges reach.
  const [sizes, numbers, lows, highs] = arrays.subtrees
  const upwards = (visit: (vertex: number, parent: number) => void) => {
    for (let i = order.length - 1; thread.isLeader && i >= 0 && hops[order[i]] > 0; i--)
      visit(order[i], parents[order[i]])
  }
  upwards((vertex, parent) => {
    numbers[vertex] = 1 + sizes[parent]
    sizes[parent] += 1 + sizes[vertex]
  })
  for (let i = 0; thread.isLeader && i < order.length; i++)
    if (hops[order[i]] > 0) numbers[order[i]] += numbers[parents[order[i]]]

  graph.beginStep(2, STEPS, 3)
  vertexMap(graph, all, (vertex) => {
    let [low, high] = [numbers[vertex], numbers[vertex]]
    for (const list of lists) {
      for (let end = list.of(vertex), i = list.start; i < end; i++) {
        const other = list.targets[i]
        if (other === parents[vertex] || parents[other] === vertex) continue
        low = Math.min(low, numbers[other])
        high = Math.max(high, numbers[other])
        // Outside a breadth-first tree, no edge leads to an ancestor.
        if (other < vertex && groups[other] !== groups[vertex]) unite(groups, vertex, other)
      }
    }
    lows[vertex] = low
    highs[vertex] = high
  })
  upwards((vertex, parent) => {
    lows[parent] = Math.min(lows[parent], lows[vertex])
    highs[parent] = Math.max(highs[parent], highs[vertex])
    if (lows[vertex] < numbers[parent] || highs[vertex] > numbers[parent] + sizes[parent])
      unite(groups, vertex, parent)
  })

  // For a root, which has no edge of its own, any child's stands in.
  const own = lows
  graph.beginStep(5, STEPS)
  const count = vertexSum(graph, all, (vertex) => {
    const group = find(groups, vertex)
    if (hops[vertex] > 0) own[vertex] = group
    if (hops[vertex] === 1) own[parents[vertex]] = group
    return hops[vertex] > 0 && group === vertex ? 1 : 0
  })

  // Without a vertex, its children's subtrees fall off in one piece for each group but its own. These
  // hold the sizes: of a piece by its group, of all and the largest by that vertex, and of a component.
  const [pieces, hanging, largest] = [numbers, highs, groups].map((each) => graph.fill(each, 0))
  const wholes = order
  const fallsOff = (vertex: number) => hops[vertex] > 0 && own[vertex] !== own[parents[vertex]]
  vertexMap(graph, all, (vertex) => {
    if (hops[vertex] === 0) wholes[components[vertex]] = 1 + sizes[vertex]
    if (!fallsOff(vertex)) return
    isCut[parents[vertex]] = 1
    Atomics.add(pieces, own[vertex], 1 + sizes[vertex])
    Atomics.add(hanging, parents[vertex], 1 + sizes[vertex])
  })
  vertexMap(graph, all, (vertex) => {
    if (!fallsOff(vertex)) return
    const [parent, piece] = [parents[vertex], pieces[own[vertex]]]
    for (let seen = largest[parent]; seen < piece; seen = largest[parent])
      Atomics.compareExchange(largest, parent, seen, piece)
  })
  vertexMap(graph, all, (vertex) => {
    if (isCut[vertex] === 1)
      hanging[vertex] = Math.min(hanging[vertex], wholes[components[vertex]] - 1 - largest[vertex])
  })
  return {
    values: isCut,
    scores: hanging,
    iterations: rounds,
    summary: { components: count },
    edgeGroups: { parents, groups: own },
  }
}
