import { defineAlgorithm } from '../shared/algorithm.js'
import { seed } from '../shared/parameters.js'
import { verifier } from './verifier.js'

export const eccentricity = defineAlgorithm({
  name: 'eccentricity',
  description: 'lower bounds on eccentricities',
  about:
    'Estimates the number of hops from each vertex to the farthest one in its component, ignoring direction. Use it to find the centre and the rim of a graph, and its diameter. The true values may be higher.',
  otherNames: ['diameter', 'radii'],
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
