// Closeness and harmonic centrality. A value comes from a vertex's distances to the samples, which by
// default are all vertices. So the searches run backwards from those, and each vertex tallies the
// ones that reach it (Eppstein and Wang, 2001).

import {
  CLOSENESS,
  chooseSamples,
  type DistanceMeasure,
  HARMONIC,
  listsAlong,
  otherSamples,
  sampleBytes,
} from '@graphmill/algorithms/internal'
import {
  arrayOf,
  BITMAP,
  type Declared,
  type Made,
  onJavaScriptHeap,
  when,
} from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { type Neighbours, readersAlong } from '../../graph/neighbours.js'
import { forEachRange } from '../../programs/compiled.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../../programs/kernel.js'
import { compiledSteps, plainSteps } from './bit-steps.js'
import { BATCH, byHops } from './by-hops.js'
import { byWeights, compiledAdvance, plainAdvance } from './by-weights.js'
import type { Searcher } from './tally.js'

type Parameters = Input<'closeness'>['parameters']

const arraysFor = (search: Declared<Searcher>, count: number, parameters: Parameters) => ({
  search,
  sources: arrayOf(Uint32Array, count),
  samples: onJavaScriptHeap(
    ({ info, threads }) => threads * sampleBytes(info.vertices, parameters),
  ),
  // Only an exact run orders its sources.
  taken: when(({ info }) => count === info.vertices, BITMAP),
  lists: readersAlong(parameters.direction, true),
})

const kernelOf =
  (measure: DistanceMeasure): Kernel<'closeness' | 'harmonic'> =>
  ({ info, parameters }) => {
    const { direction, samples = Infinity } = parameters
    const count = Math.min(samples, info.vertices)
    const weights = parameters.weighted && info.weights !== undefined
    const [plain, compiled] = (
      weights
        ? [plainAdvance, compiledAdvance].map((advance) => byWeights(direction, advance))
        : [plainSteps, compiledSteps].map((steps) => byHops(direction, count, steps))
    ).map((search) => ({
      lists: weights ? listsAlong(direction, info.directed, true) : undefined,
      weights,
      ranks: count < info.vertices,
      run: withArrays(arraysFor(search, count, parameters), (input: Input<'closeness'>, arrays) =>
        measureAll(measure, input, arrays),
      ),
    }))
    return { ...plain, compiled }
  }

export const closeness: Kernel<'closeness'> = kernelOf(CLOSENESS)
export const harmonic: Kernel<'harmonic'> = kernelOf(HARMONIC)

function measureAll(
  measure: DistanceMeasure,
  { graph, parameters }: Input<'closeness'>,
  { search, sources, taken, lists }: Made<typeof arraysFor>,
): ProgramOutput {
  const { thread, vertices } = graph
  const samples = chooseSamples(vertices, parameters)
  if (taken) {
    if (thread.isLeader) orderInBalls(graph, lists, taken.fill(0), sources)
    thread.barrier()
  } else {
    forEachRange(graph, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        const index = samples.indexOf(graph.rankOf(vertex))
        if (index >= 0) sources[index] = vertex
      }
    })
  }
  const [{ sums, counts }, ...further] = search(sources, measure.termOf)
  forEachRange(graph, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      for (const tally of further) {
        sums[vertex] += tally.sums[vertex]
        counts[vertex] += tally.counts[vertex]
      }
      const others = otherSamples(samples, graph.rankOf(vertex))
      sums[vertex] = measure.estimate(sums[vertex], counts[vertex], others, vertices)
    }
  })
  return { values: sums, iterations: samples.count }
}

/** Makes each batch of vertices that lie close together, whose searches then share most of their steps. */
function orderInBalls(
  { vertices }: LigraGraph,
  lists: Neighbours[],
  taken: Int32Array,
  order: Uint32Array,
): void {
  let count = 0
  function take(vertex: number): void {
    if ((taken[vertex >>> 5] & (1 << vertex)) !== 0) return
    taken[vertex >>> 5] |= 1 << vertex
    order[count++] = vertex
  }
  for (let centre = 0; centre < vertices; centre++) {
    let head = count
    for (take(centre); head < count && count % BATCH !== 0; head++)
      for (const list of lists)
        for (let end = list.of(order[head]), i = list.start; i < end && count % BATCH !== 0; i++)
          take(list.targets[i])
  }
}
