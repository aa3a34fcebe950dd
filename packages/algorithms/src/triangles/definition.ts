import { defineAlgorithm } from '../shared/algorithm.js'
import { verifier } from './verifier.js'

export const triangles = defineAlgorithm({
  name: 'triangles',
  description: 'triangles through each vertex',
  about:
    'Counts the sets of three vertices that are all linked to each other, ignoring direction. Use it to measure how clustered a graph is, or to find accounts whose many contacts do not know each other.',
  otherNames: ['tc', 'triangle-count'],
  parameters: {},
  value: { name: 'triangles', kind: 'integer', meaning: 'the triangles through it' },
  summary: { triangles: 'number' },
  top: 'highest',
  verifier,
})
