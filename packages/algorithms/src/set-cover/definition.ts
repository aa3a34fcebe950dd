import { defineAlgorithm } from '../shared/algorithm.js'
import { seed } from '../shared/parameters.js'
import { membersBy } from '../shared/ranking.js'
import { verifier } from './verifier.js'

export const setCover = defineAlgorithm({
  name: 'set-cover',
  description: 'few vertices whose out-neighbours cover all',
  parameters: { seed },
  value: { name: 'chosen', kind: 'integer', meaning: '1 if it is chosen, else 0' },
  summary: { size: 'number' },
  top: 'highest',
  ranking: membersBy('covers'),
  verifier,
})
