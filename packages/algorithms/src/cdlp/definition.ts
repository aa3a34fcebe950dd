import { defineAlgorithm } from '../shared/algorithm.js'
import { iterations } from '../shared/parameters.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const cdlp = defineAlgorithm({
  name: 'cdlp',
  description: 'communities by label propagation',
  about:
    'Finds rough communities by label propagation: in each round, every vertex takes the label that is commonest among its neighbours. Use it when the graph is too large for leiden, whose communities are better.',
  otherNames: ['label-propagation', 'lpa'],
  parameters: { iterations: { ...iterations, default: 10 } },
  value: { name: 'community', kind: 'vertex', meaning: 'its label; ties go to the smallest id' },
  summary: { communities: 'number' },
  top: 'groups',
  verifier,
  portable,
  examples: [{ iterations: 3 }],
})
