import { defineAlgorithm } from '../shared/algorithm.js'
import { verifier } from './verifier.js'

export const lcc = defineAlgorithm({
  name: 'lcc',
  description: 'local clustering coefficient',
  parameters: {},
  value: { name: 'coefficient', kind: 'real', meaning: 'its local clustering coefficient' },
  summary: { average: 'number' },
  top: 'highest',
  verifier,
})
