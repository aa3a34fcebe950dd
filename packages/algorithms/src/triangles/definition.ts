import { defineAlgorithm } from '../shared/algorithm.js'
import { verifier } from './verifier.js'

export const triangles = defineAlgorithm({
  name: 'triangles',
  description: 'triangles through each vertex',
  parameters: {},
  value: { name: 'triangles', kind: 'integer', meaning: 'the triangles through it' },
  summary: { triangles: 'number' },
  top: 'highest',
  verifier,
})
