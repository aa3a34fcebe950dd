import { BY_DISTANCES } from '../closeness/definition.js'
import { HARMONIC } from '../closeness/estimate.js'
import { portableOf } from '../closeness/portable.js'
import { verifierOf } from '../closeness/verifier.js'
import { defineAlgorithm } from '../shared/algorithm.js'

export const harmonic = defineAlgorithm({
  ...BY_DISTANCES,
  name: 'harmonic',
  description: 'harmonic centrality: exact or sampled',
  value: {
    name: 'harmonic',
    kind: 'real',
    meaning: 'the sum of 1 / distance to each other vertex',
  },
  verifier: verifierOf(HARMONIC),
  portable: portableOf(HARMONIC),
})
