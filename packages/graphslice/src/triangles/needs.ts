// What the calling thread must know of a count of triangles.

import { hubPlaces, usefulMatrixBytes } from '@graphmill/algorithms/internal'
import type { Job } from '@graphmill/engine'
import type { GraphInfo } from '@graphmill/shard-format'

export const countsTriangles = ({ program, algorithm }: Pick<Job, 'program' | 'algorithm'>) =>
  program === undefined && (algorithm === 'triangles' || algorithm === 'lcc')

/** Each worker's, which is no larger than its lists. */
export const matrixBytes = (graph: GraphInfo, workers: number) =>
  Math.min(usefulMatrixBytes(graph), (4 * graph.edges) / workers)

/** Over all workers, and beyond what any program takes: the lists, and what each keeps of the hubs. */
export const countingBytes = (graph: GraphInfo, workers: number) =>
  4 * graph.edges + workers * (48 * hubPlaces(graph) + matrixBytes(graph, workers))
