import { defineAlgorithm } from '../shared/algorithm.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const wcc = defineAlgorithm({
  name: 'wcc',
  description: 'weakly connected components',
  parameters: {},
  value: { name: 'component', kind: 'vertex', meaning: 'the smallest id in its component' },
  summary: { components: 'number', largest: 'number' },
  top: 'groups',
  work: 'a few passes',
  verifier,
  portable,
})
