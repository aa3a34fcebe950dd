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
import { arrayOf, BITMAP, type Declared, onJavaScriptHeap, when } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { type Neighbours, readersAlong } from '../../graph/neighbours.js'
import { forEachRange } from '../../programs/compiled.js'
import { type Input, type Kernel, withArrays } from '../../programs/kernel.js'
import { compiledSteps, plainSteps, type StepMaker } from './bit-steps.js'
import { BATCH, byHops } from './by-hops.js'
import { byWeights } from './by-weights.js'
import type { Searcher } from './tally.js'

const kernelOf =
  (measure: DistanceMeasure): Kernel<'closeness' | 'harmonic'> =>
  ({ info, parameters }) => {
    const { direction, weighted, samples = Infinity } = parameters
    const count = Math.min(samples, info.vertices)
    const ranks = count < info.vertices
    const runWith = (search: Declared<Searcher>) => {
      const arrays = {
        search,
        sources: arrayOf(Uint32Array, count),
        taken: when(() => !ranks, BITMAP),
        lists: readersAlong(direction, true),
        samples: onJavaScriptHeap(
          ({ threads }) => threads * sampleBytes(info.vertices, parameters),
        ),
      }
      return withArrays(arrays, ({ graph }: Input<'closeness'>, made) => {
        const { thread, vertices } = graph
        const { sources, taken, lists } = made
        const samples = chooseSamples(vertices, parameters)
        if (thread.isLeader && taken) orderInBalls(graph, lists, taken.fill(0), sources)
        if (!taken) {
          forEachRange(graph, (from, to) => {
            for (let vertex = from; vertex < to; vertex++) {
              const index = samples.indexOf(graph.rankOf(vertex))
              if (index >= 0) sources[index] = vertex
            }
          })
        }
        thread.barrier()
        const [{ sums, counts }, ...further] = made.search(sources, measure.termOf)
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
        return { values: sums, iterations: count }
      })
    }
    if (weighted && info.weights) {
      const lists = listsAlong(direction, info.directed, true)
      return { lists, weights: true, ranks, run: runWith(byWeights(direction)) }
    }
    const method = (steps: StepMaker) => ({ ranks, run: runWith(byHops(direction, count, steps)) })
    return { ...method(plainSteps), compiled: method(compiledSteps) }
  }

export const closeness: Kernel<'closeness'> = kernelOf(CLOSENESS)
export const harmonic: Kernel<'harmonic'> = kernelOf(HARMONIC)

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
