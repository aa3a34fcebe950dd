import { defineAlgorithm } from '../shared/algorithm.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const scc = defineAlgorithm({
  name: 'scc',
  description: 'strongly connected components',
  about:
    "Finds the groups in which every vertex can reach every other along the edges' direction. Use it to find circular dependencies, or the part of a network in which every trip has a return.",
  otherNames: ['strongly-connected-components', 'cycles'],
  parameters: {},
  value: { name: 'component', kind: 'vertex', meaning: 'the smallest id in its strong component' },
  summary: { components: 'number', largest: 'number' },
  top: 'groups',
  verifier,
  portable,
})
