import { option, plural, say } from '@graphmill/runtime/internal'
import { type Algorithm, defineAlgorithm } from '../shared/algorithm.js'
import { unfitWeights } from '../shared/parameters.js'
import { parameters } from './parameters.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

/** The question, which `pagerank-delta` answers too. */
export const PAGERANK = {
  parameters,
  source: 'optional',
  manySources: true,
  value: { name: 'rank', kind: 'real', meaning: 'its PageRank; these sum to 1' },
  summary: { converged: 'boolean' },
  top: 'highest',
  refuseGraph(graph, { weighted }) {
    const { min = 0, max = 0 } = graph.weights ?? {}
    const need = 'weights that are not negative and have a finite sum'
    const isFit = min >= 0 && Number.isFinite(max * graph.degrees.out.max)
    return weighted && !isFit && unfitWeights('Weighted PageRank', need, graph)
  },
  warn: ({ summary, iterations: rounds }, { iterations }) =>
    summary.converged === false &&
    iterations === undefined &&
    say`The tolerance was not reached in ${plural(rounds, 'round')}. Raise ${option('tolerance')}, or lower ${option('damping')}.`,
  verifier,
  examples: [
    { iterations: 4 },
    { iterations: 3, source: true, weighted: true },
    { damping: 0.5, tolerance: 1e-9, source: true },
  ],
} satisfies Omit<Algorithm<typeof parameters>, 'name' | 'description' | 'about'>

export const pagerank = defineAlgorithm({
  ...PAGERANK,
  name: 'pagerank',
  description: 'PageRank, also weighted or personalised',
  about:
    'Finds the share of its time that a random walker spends at each vertex. Use it when an edge is a vote, such as a link or a citation. With a source, the walker keeps starting again from there, which ranks the vertices as that one sees them.',
  otherNames: ['pr', 'ppr'],
  work: 'a few passes',
  portable,
})
