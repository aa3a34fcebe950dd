import { defineAlgorithm } from '../shared/algorithm.js'
import { weighted } from '../shared/parameters.js'
import { refuseWalkWeights, walkTolerance, warnOfSlowness } from '../shared/walks.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

/**
 * The limit of authorities ← Aᵀ hubs and hubs ← A authorities, from hubs that are all 1. The
 * tolerance is that of `eigenvector`, for the authorities under AᵀA. Where no edge weighs anything,
 * all vertices score alike.
 */
export const hits = defineAlgorithm({
  name: 'hits',
  description: 'authorities and hubs',
  about:
    'Gives each vertex two scores. It is a good authority if good hubs point to it, and a good hub if it points to good authorities. Use it when the two ends of an edge play different roles, as with customers and products.',
  otherNames: ['authorities', 'hubs'],
  parameters: { weighted, tolerance: walkTolerance },
  value: {
    name: 'authority',
    kind: 'real',
    meaning: 'its authority; a further column is `hub`, and each sums to 1',
  },
  summary: { converged: 'boolean' },
  top: 'highest',
  refuseGraph: (graph, parameters) => refuseWalkWeights('hits', graph, parameters),
  warn: warnOfSlowness,
  verifier,
  portable,
  examples: [{ tolerance: 1e-5 }, { tolerance: 1e-4, weighted: true }],
})
