// Weakly connected components, as in wcc.ts. Skipping a directed graph's giant takes
// both lists of all other vertices, so if it is small, or the in-lists are not loaded, every
// out-list is read instead.

import type * as assembly from '../../assembly/wcc.js'
import { isLoaded } from '../../graph/adjacency.js'
import { arrayOf, type Made, perThread, perVertex } from '../../graph/arrays.js'
import { addressesOf, compiledLoops, forEachRange, listsOf } from '../../programs/compiled.js'
import { type Input, type Method, type ProgramOutput, withArrays } from '../../programs/kernel.js'
import { commonestRoot } from '../../structures/union-find.js'

const ARRAYS = {
  loops: compiledLoops<typeof assembly>(),
  parents: perVertex(Int32Array),
  sizes: perVertex(Int32Array),
  keys: perVertex(Int32Array),
  results: perThread(arrayOf(Uint32Array, 2)),
}

export const COMPILED_WCC: Method<'wcc'> = {
  lists: ['out'],
  gainsFromAllLists: true,
  ranks: true,
  run: withArrays(ARRAYS, join),
  valueBytes: 4,
}

function join({ graph }: Input<'wcc'>, arrays: Made<typeof ARRAYS>): ProgramOutput {
  const { loops, parents, sizes, keys } = arrays
  const { thread } = graph
  const results = arrays.results.fill(0)
  const [parentsAt, sizesAt, keysAt] = addressesOf(parents, sizes, keys)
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
    if (graph.ranks) loops.clearKeys(from, to, keysAt)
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
    loops.tallyRoots(from, to, parentsAt, ranksAt, giant, sizesAt, keysAt, results.byteOffset),
  )
  // In id order a root is its own label.
  if (graph.ranks) forEachRange(graph, (from, to) => loops.labelByRank(from, to, parentsAt, keysAt))
  const summary = { components: thread.sum(results[0]), largest: thread.max(results[1]) }
  return { values: parents, kind: 'vertex', iterations: 1, summary }
}
