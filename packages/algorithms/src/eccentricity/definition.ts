import { defineAlgorithm } from '../shared/algorithm.js'
import { seed } from '../shared/parameters.js'
import { verifier } from './verifier.js'

export const eccentricity = defineAlgorithm({
  name: 'eccentricity',
  description: 'lower bounds on eccentricities',
  parameters: { seed },
  value: {
    name: 'eccentricity',
    kind: 'integer',
    meaning: 'a lower bound on its eccentricity, within its component',
  },
  summary: { diameter: 'number' },
  top: 'highest',
  verifier,
})
