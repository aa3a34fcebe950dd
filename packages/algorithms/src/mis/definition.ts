import { defineAlgorithm } from '../shared/algorithm.js'
import { seed } from '../shared/parameters.js'
import { membersBy } from '../shared/ranking.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const mis = defineAlgorithm({
  name: 'mis',
  description: 'a maximal independent set',
  parameters: { seed },
  value: { name: 'member', kind: 'integer', meaning: '1 if it is in the set, else 0' },
  summary: { size: 'number' },
  top: 'highest',
  ranking: membersBy('neighbours'),
  verifier,
  portable,
})
