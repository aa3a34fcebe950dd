import { defineAlgorithm } from '../shared/algorithm.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const kcore = defineAlgorithm({
  name: 'kcore',
  description: 'core numbers',
  parameters: {},
  value: { name: 'core', kind: 'integer', meaning: 'its core number' },
  summary: { maxCore: 'number' },
  top: 'highest',
  verifier,
  portable,
})
