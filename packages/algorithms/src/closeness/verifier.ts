import type { Verifier } from '../shared/check.js'
import { correctLabels, listBytes } from '../shared/lists.js'
import { listsAlong } from '../shared/parameters.js'
import { chooseSamples, sampleBytes } from '../shared/samples.js'
import { type DistanceMeasure, otherSamples } from './estimate.js'
import type { ClosenessParameters } from './parameters.js'

/** One search at a time, which corrects labels. An exact run is searched forwards, where engines go backwards. */
export const verifierOf = (measure: DistanceMeasure): Verifier<ClosenessParameters> => ({
  bytes: (graph, parameters) =>
    listBytes(graph, parameters.direction, parameters.weighted) +
    sampleBytes(graph.vertices, parameters) +
    32 * graph.vertices,
  verify(check) {
    const { parameters, ranks } = check
    const { vertices, directed } = check.graph
    const samples = chooseSamples(vertices, parameters)
    const backwards = samples.count < vertices
    const lists = listsAlong(parameters.direction, directed, backwards).map((list) =>
      check.load(list, parameters.weighted),
    )
    const [sums, distances] = [0, 1].map(() => new Float64Array(vertices))
    const counts = new Uint32Array(vertices)
    const isQueued = new Uint8Array(vertices)
    for (let start = 0; start < vertices; start++) {
      check.progress(start, vertices)
      if (!samples.has(ranks[start])) continue
      for (const end of correctLabels(lists, start, distances, isQueued)) {
        if (end === start) continue
        sums[backwards ? end : start] += measure.termOf(distances[end])
        counts[backwards ? end : start]++
      }
    }
    check.expectValues(
      sums.map((sum, vertex) =>
        measure.estimate(sum, counts[vertex], otherSamples(samples, ranks[vertex]), vertices),
      ),
    )
  },
})
