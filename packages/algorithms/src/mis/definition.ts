import { defineAlgorithm } from '../shared/algorithm.js'
import { seed } from '../shared/parameters.js'
import { membersBy } from '../shared/ranking.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const mis = defineAlgorithm({
  name: 'mis',
  description: 'a maximal independent set',
  about:
    'Chooses vertices of which no two are neighbours, until no further one could be added. Use it to pick representatives that are spread over the graph, or tasks that do not conflict. The set need not be the largest possible.',
  otherNames: ['independent-set'],
  parameters: { seed },
  value: { name: 'member', kind: 'integer', meaning: '1 if it is in the set, else 0' },
  summary: { size: 'number' },
  top: 'highest',
  ranking: membersBy('neighbours'),
  verifier,
  portable,
})
