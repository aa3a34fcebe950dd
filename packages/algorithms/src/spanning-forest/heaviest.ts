import type { Result } from '@graphmill/engine'
import type { Ranking } from '../shared/ranking.js'

/** Each vertex but a root stands for the edge to its parent. */
export function heaviestEdges({ store, columns: [parents], edges }: Result): Ranking {
  const weights = new Float64Array(store.graph.vertices).fill(Number.NaN)
  let source = 0
  const note = (target: number, weight: number) => {
    weights[parents.at(source) === target ? source : target] = weight
  }
  for (; source < weights.length; source++) edges?.(source, note)
  return { name: 'weight', kind: 'real', at: (rank) => weights[rank] }
}
