import { defineAlgorithm } from '../shared/algorithm.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const kcore = defineAlgorithm({
  name: 'kcore',
  description: 'core numbers',
  about:
    'Gives each vertex the highest k for which it survives removing, again and again, every vertex with fewer than k neighbours. Use it to find a tightly knit centre, or to strip a graph of its loose fringe.',
  otherNames: ['core-number', 'coreness'],
  parameters: {},
  value: { name: 'core', kind: 'integer', meaning: 'its core number' },
  summary: { maxCore: 'number' },
  top: 'highest',
  verifier,
  portable,
})
