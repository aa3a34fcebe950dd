// Core numbers, of the simple undirected graph. Buckets by remaining degree: at level k the vertices
// of degree k are peeled, and with them every neighbour that falls to k. 13 bytes per vertex.

import { forEachBucket } from '../for-each-bucket.js'
import { neighbours } from '../neighbours.js'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { Worklist } from '../worklist.js'
import { simpleDegrees } from './simple-degrees.js'

export function kcore({ graph }: ProgramInput<object>): ProgramOutput {
  const around = neighbours(graph, 'both')
  // A peeled vertex's degree stays at its core number.
  const degrees = simpleDegrees(graph, around)
  const falling = new Worklist(graph)
  let level = -1
  let iterations = 0

  function peel(vertex: number): void {
    const { targets } = around
    const k = level
    for (let end = around.of(vertex), i = around.start; i < end; i++) {
      const other = targets[i]
      if (degrees[other] <= k) continue
      const before = Atomics.sub(degrees, other, 1)
      if (before === k + 1) falling.add(other)
      else if (before <= k) Atomics.add(degrees, other, 1)
    }
  }

  forEachBucket(
    graph,
    (vertex) => (degrees[vertex] > level ? degrees[vertex] : Infinity),
    (bucket, vertices) => {
      level = bucket
      iterations++
      for (const vertex of vertices) falling.add(vertex)
      falling.drain(peel)
    },
  )
  return { values: degrees, iterations, summary: { maxCore: Math.max(0, level) } }
}
