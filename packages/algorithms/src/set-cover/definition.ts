import { defineAlgorithm } from '../shared/algorithm.js'
import { seed } from '../shared/parameters.js'
import { membersBy } from '../shared/ranking.js'
import { verifier } from './verifier.js'

export const setCover = defineAlgorithm({
  name: 'set-cover',
  description: 'few vertices whose out-neighbours cover all',
  about:
    'Chooses few vertices whose out-edges together reach every vertex that has an in-edge. Use it to pick the fewest sites that serve all customers, or tests that cover all code. The choice is good, but need not be the smallest.',
  parameters: { seed },
  value: { name: 'chosen', kind: 'integer', meaning: '1 if it is chosen, else 0' },
  summary: { size: 'number' },
  top: 'highest',
  ranking: membersBy('covers'),
  verifier,
})
