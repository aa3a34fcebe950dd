import { defineAlgorithm } from '../shared/algorithm.js'
import { iterations } from '../shared/parameters.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const cdlp = defineAlgorithm({
  name: 'cdlp',
  description: 'communities by label propagation',
  parameters: { iterations: { ...iterations, default: 10 } },
  value: { name: 'community', kind: 'vertex', meaning: 'its label; ties go to the smallest id' },
  summary: { communities: 'number' },
  top: 'groups',
  verifier,
  portable,
  examples: [{ iterations: 3 }],
})
