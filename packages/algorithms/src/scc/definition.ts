import { defineAlgorithm } from '../shared/algorithm.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const scc = defineAlgorithm({
  name: 'scc',
  description: 'strongly connected components',
  parameters: {},
  value: { name: 'component', kind: 'vertex', meaning: 'the smallest id in its strong component' },
  summary: { components: 'number', largest: 'number' },
  top: 'groups',
  verifier,
  portable,
})
