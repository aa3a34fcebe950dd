// PageRank without weights, as in pagerank.ts.

import { pagerankRoundLimit } from '@graphmill/algorithms/internal'
import { sourcesBetween } from '@graphmill/engine/internal'
import { roundForecaster } from '@graphmill/runtime/internal'
import type * as assembly from '../../assembly/pagerank.js'
import { arrayOf, type Made, several } from '../../graph/arrays.js'
import { addressesOf, compiledLoops, forEachRange, listsOf } from '../../programs/compiled.js'
import { type Input, type Method, type ProgramOutput, withArrays } from '../../programs/kernel.js'
import { MAX_CHUNKS } from '../../ranges.js'

/** The share after the last stands for no edge. */
const SHARES = arrayOf(Float64Array, ({ info }) => info.vertices + 1)

const ARRAYS = {
  loops: compiledLoops<typeof assembly>(),
  halves: several(2, SHARES),
  // By chunk, so that the sum does not depend on the threads.
  onSinks: arrayOf(Float64Array, MAX_CHUNKS),
}

export const COMPILED_PAGERANK: Method<'pagerank'> = {
  lists: ['in'],
  run: withArrays(ARRAYS, iterate),
}

function iterate(
  { graph, sources, parameters }: Input<'pagerank'>,
  { loops, halves, onSinks }: Made<typeof ARRAYS>,
): ProgramOutput {
  const { damping, tolerance, iterations } = parameters
  const { vertices } = graph
  const outOffsets = graph.out.offsets.byteOffset
  const [offsets, targets] = listsOf(graph.in)
  const starts = graph.chunking('in')
  const chunks = starts.length - 1
  let [shares, next] = halves
  shares[vertices] = next[vertices] = 0
  const hasSinks = graph.info.degrees.out.histogram[0] > 0

  // Starting at the sources leaves exactly 0 at what they cannot reach; counted rounds start evenly.
  const even = sources.length > 0 && iterations === undefined ? 0 : 1 / vertices
  let sinkScore = graph.sumOverRanges('in', (from, to) => {
    const sharesAt = shares.byteOffset
    let sum = loops.startScores(from, to, outOffsets, sharesAt, even)
    for (const source of even === 0 ? sourcesBetween(sources, from, to) : [])
      sum += loops.startScores(source, source + 1, outOffsets, sharesAt, 1 / sources.length)
    return sum
  })
  const limit = pagerankRoundLimit(parameters)
  const forecast = roundForecaster(tolerance, limit)
  let [change, rounds] = [Infinity, 0]
  for (; rounds < limit && (iterations !== undefined || change > tolerance); rounds++) {
    graph.beginStep(rounds, iterations ?? forecast(rounds, change))
    const teleported = (1 - damping + damping * sinkScore) / (sources.length || vertices)
    const toEach = sources.length > 0 ? 0 : teleported
    const [read, written] = addressesOf(shares, next)
    change = graph.sumOverChunks(chunks, (chunk) => {
      const from = starts[chunk]
      const to = starts[chunk + 1]
      loops.sumShares(from, to, offsets, targets, read, written, vertices, damping)
      if (sources.length > 0)
        for (const source of sourcesBetween(sources, from, to)) next[source] += teleported
      const sinkScoreAt = onSinks.byteOffset + 8 * chunk
      return loops.shareScores(from, to, outOffsets, read, written, toEach, sinkScoreAt)
    })
    sinkScore = 0
    for (let chunk = 0; hasSinks && chunk < chunks; chunk++) sinkScore += onSinks[chunk]
    ;[shares, next] = [next, shares]
  }
  forEachRange(graph, (from, to) => loops.finishScores(from, to, outOffsets, shares.byteOffset))
  const values = shares.subarray(0, vertices)
  return { values, iterations: rounds, summary: { converged: change <= tolerance } }
}
