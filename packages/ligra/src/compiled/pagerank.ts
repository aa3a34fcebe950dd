// PageRank without weights, as in ../algorithms/pagerank.ts. 16 bytes per vertex, and the result.

import { type AlgorithmParameters, pagerankRoundLimit } from '@graphmill/algorithms/internal'
import { MAX_CHUNKS } from '../graph.js'
import type { ProgramOutput } from '../program.js'
import { type CompiledInput, forEachRange, listsOf, outputOf } from './kernel.js'

export function pagerank(input: CompiledInput<AlgorithmParameters['pagerank']>): ProgramOutput {
  const { graph, loops, arena, source = -1, parameters } = input
  const { damping, tolerance, iterations } = parameters
  const { vertices } = graph
  const outOffsets = graph.out.offsets.byteOffset
  const [offsets, targets] = listsOf(graph.in)
  const starts = graph.chunking('in')
  const chunks = starts.length - 1
  // The share after the last stands for no edge.
  let [shares, next] = [0, 1].map(() => arena.take(Float64Array, vertices + 1))
  shares[vertices] = next[vertices] = 0
  // By chunk, so that the sum does not depend on the threads.
  const onSinks = arena.take(Float64Array, MAX_CHUNKS)
  const hasSinks = graph.info.degrees.out.histogram[0] > 0

  // Starting at the source leaves exactly 0 at what it cannot reach; counted rounds start evenly.
  const even = source >= 0 && iterations === undefined ? 0 : 1 / vertices
  let stranded = graph.sumOverRanges('in', (from, to) =>
    loops.startRanks(from, to, outOffsets, shares.byteOffset, source, even, even || 1),
  )
  const limit = pagerankRoundLimit(parameters)
  let [change, rounds] = [Infinity, 0]
  for (; rounds < limit && (iterations !== undefined || change > tolerance); rounds++) {
    graph.progress(rounds, iterations)
    const toSource = 1 - damping + damping * stranded
    const toEach = source < 0 ? toSource / vertices : 0
    const [read, written] = [shares.byteOffset, next.byteOffset]
    change = graph.sumOverChunks(chunks, (chunk) => {
      const from = starts[chunk]
      const to = starts[chunk + 1]
      loops.sumShares(from, to, offsets, targets, read, written, vertices, damping)
      if (source >= from && source < to) next[source] += toSource
      return loops.shareRanks(
        from,
        to,
        outOffsets,
        read,
        written,
        toEach,
        onSinks.byteOffset + 8 * chunk,
      )
    })
    stranded = 0
    for (let chunk = 0; hasSinks && chunk < chunks; chunk++) stranded += onSinks[chunk]
    ;[shares, next] = [next, shares]
  }
  forEachRange(graph, (from, to) => loops.finishRanks(from, to, outOffsets, shares.byteOffset))
  const values = outputOf(input, Float64Array, shares)
  return { values, iterations: rounds, summary: { converged: change <= tolerance } }
}
