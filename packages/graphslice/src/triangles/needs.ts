// What the calling thread must know of a count of triangles.

import { hubPlaces } from '@graphmill/algorithms/internal'
import type { Job } from '@graphmill/engine'
import type { GraphInfo } from '@graphmill/shard-format'

export const countsTriangles = ({ program, algorithm }: Pick<Job, 'program' | 'algorithm'>) =>
  program === undefined && (algorithm === 'triangles' || algorithm === 'lcc')

/** Over all workers, and beyond what any program takes: the lists, and each one's marks and tallies of the hubs. */
export const countingBytes = (graph: GraphInfo, workers: number) =>
  4 * graph.edges + 48 * workers * hubPlaces(graph)
