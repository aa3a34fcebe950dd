// Buckets have a fixed room, and forget what does not fit in it.

import { createJob } from '@graphmill/algorithms'
import { Random } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { OwnVertices } from '../src/frontier/members.js'
import { Buckets } from '../src/traversal/buckets.js'
import { times, valuesOf, withGraph } from './support.js'

test.each([
  ['near', 150_000, 900],
  ['far', 5000, 1e9],
])('full %s buckets keep all below the first that they forget', (_, count, spread) => {
  const random = new Random(1)
  const wanted = times(count, () => random.below(spread))
  const buckets = new Buckets({ near: 100, far: 301 })
  for (const [vertex, bucket] of wanted.entries()) buckets.add(vertex, bucket)
  const { forgottenFrom } = buckets
  const [taken, own] = [[], new OwnVertices()]
  for (let bucket = buckets.lowest(); bucket < forgottenFrom; bucket = buckets.lowest()) {
    buckets.take(bucket, own)
    for (const vertex of own.vertices.subarray(0, own.count).sort()) taken.push([bucket, vertex])
  }
  const kept = wanted
    .flatMap((bucket, vertex) => (bucket < forgottenFrom ? [[bucket, vertex]] : []))
    .sort(([a], [b]) => a - b)
  expect(kept.length).toBeGreaterThanOrEqual(150)
  expect(kept.length).toBeLessThan(count)
  expect(taken.join()).toBe(kept.join())
})

test.each([1, 3])('sssp finds forgotten vertices again, on %i threads', (threads) => {
  // Spokes of very different lengths, each of which goes on in two short edges.
  const lengths = times(4000, (spoke) => 1 + 2000 * ((spoke * 1237) % 4000))
  const edges = lengths.flatMap((length, spoke) => [
    [0, 3 * spoke + 1, length],
    [3 * spoke + 1, 3 * spoke + 2, 1],
    [3 * spoke + 2, 3 * spoke + 3, 1],
  ])
  const tuning = { compiled: false, serialBelow: 8 }
  return withGraph({ edges, threads, tuning }, async (graph, store) => {
    const result = await graph.run(createJob('sssp', { source: 0 }, store))
    expect(valuesOf(result)).toEqual([0, ...lengths.flatMap((at) => [at, at + 1, at + 2])])
  })
})
