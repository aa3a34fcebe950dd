// Strongly connected components: each vertex gets the rank of the smallest id in its own. Multistep
// (Slota, Rajamanickam and Madduri, 2014): vertices on no cycle are trimmed, two searches from a busy
// vertex find the giant, and what is left, mostly little, goes to Tarjan's method on one thread.

import { vertexMap } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { WORKLIST } from '../frontier/worklist.js'
import { type Made, perVertex, several } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import { type ListReader, readersAlong } from '../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'
import { LABELLING, labeller, SINGLETONS } from '../structures/union-find.js'
import { FRONTIERS } from '../traversal/edge-map.js'
import { traverse } from '../traversal/traverse.js'
import { wcc } from './wcc/wcc.js'

const [OPEN, REACHED, DONE] = [0, 1, 2]
/** A search looks at so many neighbours at a time, so that coming back to a hub decodes little. */
const NEIGHBOURS_PER_LOOK = 64

/** For progress: trimming, the two searches, and Tarjan's method. */
const STEPS = 4

const ARRAYS = {
  lists: readersAlong('both'),
  states: perVertex(Uint8Array),
  roots: SINGLETONS,
  // Out and in. Tarjan's method uses them again.
  degrees: several(2, perVertex(Int32Array)),
  trimmed: WORKLIST,
  frontiers: FRONTIERS,
  stacks: several(3, perVertex(Uint32Array)),
  ...LABELLING,
}

export const scc: Kernel<'scc'> = (job) =>
  job.info.directed ? { ranks: true, run: withArrays(ARRAYS, multistep) } : wcc(job)

function multistep({ graph }: Input<'scc'>, arrays: Made<typeof ARRAYS>): ProgramOutput {
  const { lists, states, roots, degrees, stacks } = arrays
  const { thread } = graph
  const all = VertexSubset.all(graph)
  trim(graph, arrays)

  let [pivot, most] = [-1, 0]
  vertexMap(graph, all, (vertex) => {
    const paths = states[vertex] === OPEN ? degrees[0][vertex] * degrees[1][vertex] : 0
    if (paths > most) [pivot, most] = [vertex, paths]
  })
  const root = thread.max(thread.max(most) === most ? pivot : -1)
  if (root >= 0) {
    for (const [direction, from] of [
      ['out', OPEN],
      ['in', REACHED],
    ] as const) {
      const update = (_: number, to: number) => {
        states[to] = from + 1
        if (from === REACHED) roots[to] = root
        return true
      }
      update(root, root)
      const operator = { update, updateAtomic: update, cond: (to: number) => states[to] === from }
      graph.beginStep(1 + from, STEPS)
      traverse(graph, VertexSubset.of(graph, root), operator, { direction }).frontier.release()
    }
  }
  if (thread.isLeader) tarjan(graph, lists[0], states, roots, [...degrees, ...stacks])
  return labeller(graph, roots, arrays, { areRootsLeast: false })()
}

/** Collective. A vertex without in-edges or without out-edges is a component, and its neighbours may follow. */
function trim(graph: LigraGraph, arrays: Made<typeof ARRAYS>): void {
  const { lists, states, trimmed } = arrays
  const [outDegrees, inDegrees] = arrays.degrees
  vertexMap(graph, VertexSubset.all(graph), (vertex) => {
    outDegrees[vertex] = graph.outDegree(vertex)
    inDegrees[vertex] = graph.inDegree(vertex)
    if (outDegrees[vertex] > 0 && inDegrees[vertex] > 0) return
    states[vertex] = DONE
    trimmed.add(vertex)
  })
  graph.beginStep(0, STEPS)
  trimmed.drain((vertex) => {
    for (let side = 0; side < 2; side++) {
      const list = lists[side]
      const degrees = side === 0 ? inDegrees : outDegrees
      for (let end = list.of(vertex), i = list.start; i < end; i++) {
        const other = list.targets[i]
        if (states[other] === DONE || Atomics.sub(degrees, other, 1) > 1) continue
        if (Atomics.exchange(states, other, DONE) === OPEN) trimmed.add(other)
      }
    }
  })
}

function tarjan(
  graph: LigraGraph,
  out: ListReader,
  states: Uint8Array,
  roots: Int32Array,
  [numbers, lows, path, passed, unplaced]: (Int32Array | Uint32Array)[],
): void {
  const { vertices, thread } = graph
  const { targets } = out
  numbers.fill(0)
  for (let start = 0, count = 0, waiting = 0; start < vertices; start++) {
    if (states[start] === DONE) continue
    path[0] = start
    for (let depth = 0; depth >= 0; ) {
      const vertex = path[depth]
      if (numbers[vertex] === 0) {
        numbers[vertex] = lows[vertex] = ++count
        unplaced[waiting++] = vertex
        if (count % 2 ** 14 === 0) {
          thread.throwIfStopped()
          graph.progress(STEPS - 1 + count / vertices, STEPS)
        }
      }
      const end = out.part(vertex, passed[vertex], NEIGHBOURS_PER_LOOK)
      let i = out.start
      for (; i < end && (states[targets[i]] === DONE || numbers[targets[i]] > 0); i++)
        if (states[targets[i]] !== DONE && lows[targets[i]] < lows[vertex])
          lows[vertex] = lows[targets[i]]
      passed[vertex] += i - out.start
      if (i < end) path[++depth] = targets[i]
      if (end > out.start) continue
      depth--
      while (lows[vertex] === numbers[vertex] && states[vertex] !== DONE) {
        roots[unplaced[--waiting]] = vertex
        states[unplaced[waiting]] = DONE
      }
    }
  }
}
