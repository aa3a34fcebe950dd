import { BY_DISTANCES } from '../closeness/definition.js'
import { HARMONIC } from '../closeness/estimate.js'
import { portableOf } from '../closeness/portable.js'
import { verifierOf } from '../closeness/verifier.js'
import { defineAlgorithm } from '../shared/algorithm.js'

export const harmonic = defineAlgorithm({
  ...BY_DISTANCES,
  name: 'harmonic',
  description: 'harmonic centrality: exact or sampled',
  about:
    'Adds up 1 / distance from each vertex to all others, so that one out of reach counts nothing. Prefer it to closeness when the graph is directed or in pieces. Exact values take a search from every vertex, so take samples on a large graph.',
  value: {
    name: 'harmonic',
    kind: 'real',
    meaning: 'the sum of 1 / distance to each other vertex',
  },
  verifier: verifierOf(HARMONIC),
  portable: portableOf(HARMONIC),
})
