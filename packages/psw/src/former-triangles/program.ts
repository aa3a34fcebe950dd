// Each edge belongs to its end of lower degree. A sweep intersects every vertex's list of such
// neighbours with those of the pivots on it, and gathers the next pivots. Credit for the far corners
// is added to the owner's in-edges, and a last sweep collects it.

import { cornerRules } from '@graphmill/algorithms/internal'
import type { ProgramContext, UpdateProgram, UpdateRun } from '@graphmill/engine'
import type { Edges } from '@graphmill/engine/internal'
import { type edgeFields, longestList, shapeOf } from './shape.js'

type InEdges = Edges<typeof edgeFields>
type Shared = UpdateRun['shared']

const [WRITE_DEGREES, COUNT, COLLECT] = [0, 1, 2]
/** Words of the shared state: which half is in use, the ranges of the two, and what the next holds. */
const [HALF, FIRST, END, NEXT_END, USED] = [0, 1, 2, 3, 4]

export function triangles({
  graph,
  parameters,
}: ProgramContext): UpdateProgram<'value', typeof edgeFields> {
  const rules = cornerRules(String(parameters.algorithm), graph)
  const longest = longestList(graph)
  // The list at hand: its neighbours, ascending, the arcs to each, their in-edges and their credits.
  const [list, listArcs, listEdges, credits] = [0, 1, 2, 3].map(() => new Uint32Array(longest))
  let length = 0

  /** Returns the number of all distinct neighbours. The two arcs of a mutual edge are side by side. */
  function readList(vertex: number, edges: InEdges): number {
    let neighbours = 0
    length = 0
    for (let edge = 0, previous = vertex; edge < edges.count; edge++) {
      const other = edges.neighbour(edge)
      if (other === vertex) continue
      const isOwned = (edges.degree.get(edge) - edges.count || vertex - other) > 0
      if (other !== previous) neighbours++
      if (isOwned && other !== previous) {
        list[length] = other
        listArcs[length] = 1
        listEdges[length++] = edge
      } else if (isOwned && rules.countsArcs) listArcs[length - 1] = 2
      previous = other
    }
    return neighbours
  }

  /** The next batch ends at the first vertex that finds no room. */
  function offerList(vertex: number, { state: words, starts, lengths, targets, arcs }: Shared) {
    const state = words as Uint32Array
    if (vertex < state[END] || vertex >= state[NEXT_END]) return
    const room = targets.length / 2
    let at = 0
    if (vertex > state[END] && length > 0)
      at = state[USED] > room ? room : Atomics.add(state, USED, length)
    if (at + length > room) {
      for (let end = state[NEXT_END]; vertex < end; end = Atomics.load(state, NEXT_END))
        Atomics.compareExchange(state, NEXT_END, end, vertex)
      return
    }
    const half = state[HALF] ^ 1
    const index = (half * starts.length) / 2 + vertex - state[END]
    starts[index] = half * room + at
    lengths[index] = length
    targets.set(list.subarray(0, length), starts[index])
    arcs.set(listArcs.subarray(0, length), starts[index])
  }

  /** Credits each corner with the arcs on the opposite side. Returns the credit of the list's vertex. */
  function intersect({ credit }: InEdges, { state, starts, lengths, targets, arcs }: Shared) {
    let own = 0
    for (let middle = 0; middle < length && list[middle] < state[END]; middle++) {
      if (list[middle] < state[FIRST]) continue
      const index = (state[HALF] * starts.length) / 2 + list[middle] - state[FIRST]
      for (let i = 0, j = starts[index], end = j + lengths[index]; i < length && j < end; ) {
        const difference = list[i] - targets[j]
        if (difference === 0) {
          own += arcs[j]
          credits[middle] += listArcs[i]
          credits[i] += listArcs[middle]
        }
        i += Number(difference <= 0)
        j += Number(difference >= 0)
      }
    }
    for (let i = 0; own > 0 && i < length; i++) {
      credit.set(listEdges[i], credit.get(listEdges[i]) + credits[i])
      credits[i] = 0
    }
    return own
  }

  return {
    ...shapeOf(graph, Number(parameters.spareBytes)),
    kind: rules.kind,

    update(vertex, run) {
      const phase = run.shared.phase[0]
      if (phase === WRITE_DEGREES) return vertex.out.degree.fill(vertex.out.count)
      const neighbours = readList(vertex.number, vertex.in)
      if (phase === COUNT) {
        offerList(vertex.number, run.shared)
        vertex.value += intersect(vertex.in, run.shared)
        return
      }
      for (let edge = 0; edge < vertex.out.count; edge++)
        vertex.value += vertex.out.credit.get(edge)
      if (rules.isCoefficient) vertex.value = rules.coefficient(vertex.value, neighbours)
      run.add('sum', vertex.value)
    },

    afterIteration(run) {
      const { phase, state, starts } = run.shared
      if (phase[0] === COLLECT) return run.stop()
      if (phase[0] === COUNT) {
        state[HALF] ^= 1
        state[FIRST] = state[END]
        state[END] = state[NEXT_END]
      }
      state[NEXT_END] = Math.min(graph.vertices, state[END] + starts.length / 2)
      // The first vertex has room of its own, so every batch has at least one.
      state[USED] = longest
      if (phase[0] === WRITE_DEGREES || state[FIRST] === state[END]) phase[0]++
    },

    summary: ({ totals }) => rules.summary(totals.sum),
  }
}
