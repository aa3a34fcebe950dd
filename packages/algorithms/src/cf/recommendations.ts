// What a fitted model predicts for one user. It follows from the columns, whichever engine gave them.

import type { Job, Result } from '@graphmill/engine'
import type { Ranking } from '../shared/ranking.js'

/** The items that the source has not rated, by predicted rating. Without a source, none. */
export function recommendations({ store, columns, summary }: Result, { source }: Job): Ranking {
  const ranking = { name: 'predicted rating', kind: 'real', isValue: true } as const
  if (source === undefined) return { ...ranking, isContinued: true, at: () => Number.NaN }
  const isRated = new Uint8Array(Math.ceil(store.graph.vertices / 8))
  store.forEachEdge(store.vertexOfRank(source), 'out', (vertex) => {
    const item = store.rankOfVertex(vertex)
    isRated[item >>> 3] |= 1 << (item & 7)
  })
  const users = store.graph.ids.sides[0].count
  const tastes = columns.map((column) => column.at(source))
  // The last column has the biases, which add where the factors multiply.
  const usual = Number(summary.mean) + tastes[tastes.length - 1]
  tastes[tastes.length - 1] = 1
  return {
    ...ranking,
    at: (item) =>
      item < users || isRated[item >>> 3] & (1 << (item & 7))
        ? Number.NaN
        : columns.reduce((sum, column, index) => sum + tastes[index] * column.at(item), usual),
  }
}
