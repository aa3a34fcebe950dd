// The edges that are drawn: all of them, or if they are too many, each mark's strongest.

import { mix32 } from '@graphmill/runtime/internal'
import type { Pace } from '../pace.js'
import type { Links } from '../picture/picture.js'
import { Best } from './best.js'

const PHASE = 'choosing edges'

/** The edges among some marks, without self-loops. */
export interface Edges {
  directed: boolean
  /** For each mark, at least the number of edges that `visit` gives. */
  degrees: Uint32Array
  count: number
  /** Gives the edges that leave a mark, and those that enter it. An undirected edge leaves both its ends. */
  visit(mark: number, each: (other: number, weight: number, leaves: boolean) => void): void
}

/** The most edges that each mark may choose, if all together may choose so many. */
function quotaOf(degrees: Uint32Array, most: number): number {
  const chosenWith = (quota: number) =>
    degrees.reduce((sum, degree) => sum + Math.min(degree, quota), 0)
  let [low, high] = [1, 2 * degrees.length]
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if (chosenWith(middle) <= most) low = middle
    else high = middle - 1
  }
  return low
}

/** At most `most` links, which must be no fewer than the marks. */
export async function chooseLinks(edges: Edges, most: number, pace: Pace): Promise<Links> {
  const { directed, degrees, count } = edges
  const marks = degrees.length
  const quota = count > most ? quotaOf(degrees, most) : undefined
  const pairOf = (mark: number, other: number, leaves: boolean) =>
    (directed ? leaves : mark < other) ? mark * marks + other : other * marks + mark
  const pairs = new Float64Array(Math.min(count, most))
  const weights = new Float64Array(pairs.length)
  let length = 0
  function choose(pair: number, weight: number): void {
    pairs[length] = pair
    weights[length++] = weight
  }
  await pace.each(PHASE, marks, (mark) => {
    if (quota === undefined) {
      edges.visit(mark, (other, weight, leaves) => {
        if (directed ? leaves : mark < other) choose(pairOf(mark, other, leaves), weight)
      })
      return degrees[mark]
    }
    // Among equal weights chance decides, so that no mark is favoured for its id.
    const salt = mix32(mark + 1)
    const best = new Best(quota)
    edges.visit(mark, (other, weight, leaves) =>
      best.offer(pairOf(mark, other, leaves), weight, mix32(salt + 2 * other + Number(leaves))),
    )
    for (const { key, score } of best.entries) choose(key, score)
    return 4 * degrees[mark]
  })
  const order = Uint32Array.from({ length }, (_, link) => link)
    .sort((a, b) => pairs[a] - pairs[b])
    .filter((link, place, all) => place === 0 || pairs[link] !== pairs[all[place - 1]])
  return {
    sources: order.map((link) => Math.floor(pairs[link] / marks)),
    targets: order.map((link) => pairs[link] % marks),
    weights: Float64Array.from(order, (link) => weights[link]),
  }
}
