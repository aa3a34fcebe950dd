import { option, plural, realNumber, say } from '@graphmill/runtime/internal'
import { defineAlgorithm } from '../shared/algorithm.js'
import { weighted } from '../shared/parameters.js'
import { refuseWalkWeights, walkTolerance } from '../shared/walks.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const katz = defineAlgorithm({
  name: 'katz',
  description: 'Katz centrality',
  about:
    'Counts the walks that end in each vertex, where a longer walk counts for less. Use it in place of eigenvector for citations, dependencies and other graphs with few cycles or none.',
  parameters: {
    alpha: {
      type: realNumber(0),
      placeholder: 'a',
      help: 'what each further step of a walk counts for (default: a value that converges)',
    },
    weighted,
    tolerance: walkTolerance,
  },
  value: { name: 'katz', kind: 'real', meaning: '1 + alpha × the sum over its in-neighbours' },
  summary: { alpha: 'number', converged: 'boolean' },
  top: 'highest',
  refuseGraph: (graph, parameters) => refuseWalkWeights('katz', graph, parameters),
  warn: ({ summary, iterations }) =>
    summary.converged === false &&
    say`The tolerance was not reached in ${plural(iterations, 'round')}, so the values are too low. Lower ${option('alpha')}, or raise ${option('tolerance')}.`,
  verifier,
  portable,
  examples: [{}, { weighted: true, tolerance: 1e-4 }],
})
