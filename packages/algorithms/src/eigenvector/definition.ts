import { defineAlgorithm } from '../shared/algorithm.js'
import { weighted } from '../shared/parameters.js'
import { refuseWalkWeights, walkTolerance, warnOfSlowness } from '../shared/walks.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

/**
 * The limit of x ← Aᵀx + sx from all ones, which is the same for every shift s above zero. A vector
 * of length 1 meets the tolerance if |Aᵀx − λx| ≤ tolerance × λ, where λ = x·Aᵀx is the eigenvalue.
 */
export const eigenvector = defineAlgorithm({
  name: 'eigenvector',
  description: 'eigenvector centrality',
  about:
    'Scores each vertex in proportion to the scores of those that point to it. Use it to find the heart of a connected, undirected network. A directed graph without a cycle has no such scores, so use katz for that.',
  parameters: { weighted, tolerance: walkTolerance },
  value: {
    name: 'eigenvector',
    kind: 'real',
    meaning: 'its eigenvector centrality, from its in-edges; the squares sum to 1',
  },
  summary: { eigenvalue: 'number', converged: 'boolean' },
  top: 'highest',
  refuseGraph: (graph, parameters) => refuseWalkWeights('eigenvector', graph, parameters),
  warn: warnOfSlowness,
  verifier,
  portable,
  examples: [{ tolerance: 1e-5 }, { tolerance: 1e-4, weighted: true }],
})
