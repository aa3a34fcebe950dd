// Tells road maps and meshes, where a search takes thousands of rounds, from small worlds.

import type { StoreReader } from '@graphmill/shard-format'

const SAMPLES = 5
const BALL_VERTICES = 1000
/** A ball of that size has a radius of over 20 on a grid, and under 10 where it grows by a factor. */
const DEEP_HOPS = 14
/** A component too small to fill a ball needs many rounds only if it is so long. */
const LONG_HOPS = 100

/** Searches around a few vertices, ignoring direction. It reads a few thousand lists at most. */
export function looksDeep(store: StoreReader): boolean {
  const { vertices, directed } = store.graph
  const lists = (directed ? (['out', 'in'] as const) : (['out'] as const)).map((list) =>
    store.adjacency(list),
  )

  function hopsAround(centre: number): number {
    const ball = new Map([[centre, 0]])
    for (const [vertex, hops] of ball) {
      if (hops >= LONG_HOPS) return hops
      for (const { start, target } of lists) {
        for (let arc = start(vertex), end = start(vertex + 1); arc < end; arc++) {
          if (!ball.has(target(arc))) ball.set(target(arc), hops + 1)
          if (ball.size > BALL_VERTICES) return hops
        }
      }
    }
    return 0
  }

  const centres = Array.from({ length: SAMPLES }, (_, i) =>
    Math.floor((vertices * (i + 0.5)) / SAMPLES),
  )
  return (
    vertices > 0 && centres.filter((centre) => hopsAround(centre) >= DEEP_HOPS).length > SAMPLES / 2
  )
}
