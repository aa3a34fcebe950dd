// Weakly connected components, as in ../algorithms/wcc.ts. Skipping a directed graph's giant takes
// both lists of all other vertices, so if it is small, or the in-lists are not loaded, every
// out-list is read instead. 12 bytes per vertex, and the result.

import type { ProgramOutput } from '../program.js'
import { commonestRoot } from '../union-find.js'
import {
  type CompiledInput,
  forEachRange,
  isLoaded,
  listsOf,
  outputOf,
  ownArray,
} from './kernel.js'

export function wcc(input: CompiledInput<object>): ProgramOutput {
  const { graph, loops, arena } = input
  const { thread, vertices } = graph
  const [parents, sizes, leads] = [0, 1, 2].map(() => arena.take(Int32Array, vertices))
  const results = ownArray(graph, arena, Uint32Array, 2).fill(0)
  const [parentsAt, sizesAt, leadsAt] = [parents.byteOffset, sizes.byteOffset, leads.byteOffset]
  const ranksAt = graph.ranks?.byteOffset ?? -1
  const rootOf = (vertex: number) => loops.findRoot(parentsAt, vertex)
  // An edge each way finds far more of a web crawl's giant than two out-edges do.
  const sampled = [
    ...listsOf(graph.out),
    ...listsOf(isLoaded(graph.in) ? graph.in : graph.out),
  ] as const

  // The sampled neighbours lie where the sizes will.
  forEachRange(graph, (from, to) => {
    loops.sampleLists(from, to, ...sampled, parentsAt, sizesAt)
    if (graph.ranks) loops.clear(leadsAt + 4 * from, 4 * (to - from))
  })
  forEachRange(graph, (from, to) => loops.joinSampled(from, to, parentsAt, sizesAt))
  graph.progress(1, 3)

  const { root, share } = commonestRoot(graph, rootOf)
  const skipsGiant = !graph.info.directed || (isLoaded(graph.in) && share > 1 / 2)
  const [lists, skipped] = skipsGiant ? [graph.lists('both'), root] : [[graph.out], -1]
  graph.sumOverRanges('out', (from, to) => {
    for (const list of lists) loops.joinLists(from, to, ...listsOf(list), parentsAt, skipped)
    return 0
  })
  graph.progress(2, 3)

  const giant = share > 1 / 2 ? rootOf(root) : commonestRoot(graph, rootOf).root
  forEachRange(graph, (from, to) =>
    loops.tallyRoots(from, to, parentsAt, ranksAt, giant, sizesAt, leadsAt, results.byteOffset),
  )
  // In id order a root is its own label.
  if (graph.ranks)
    forEachRange(graph, (from, to) => loops.labelByRank(from, to, parentsAt, leadsAt))
  const summary = { components: thread.sum(results[0]), largest: thread.max(results[1]) }
  return { values: outputOf(input, Int32Array, parents), kind: 'vertex', iterations: 1, summary }
}
