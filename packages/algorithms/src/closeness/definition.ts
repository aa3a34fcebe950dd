import { option, say } from '@graphmill/runtime/internal'
import { type Algorithm, defineAlgorithm } from '../shared/algorithm.js'
import { unfitWeights } from '../shared/parameters.js'
import { sampleBytes } from '../shared/samples.js'
import { CLOSENESS } from './estimate.js'
import { parameters } from './parameters.js'
import { portableOf } from './portable.js'
import { verifierOf } from './verifier.js'

/** What `harmonic` has too. */
export const BY_DISTANCES = {
  parameters,
  summary: {},
  top: 'highest',
  work: 'a pass for each vertex',
  refuseGraph(graph, { weighted }) {
    const { min = 1, max = 1 } = graph.weights ?? {}
    const need = 'weights above zero whose sums and reciprocals are finite'
    const isFit = min > 0 && Number.isFinite(max * graph.vertices ** 2 + graph.vertices / min)
    return weighted && !isFit && unfitWeights('A centrality by distance', need, graph)
  },
  portableNeeds: ({ samples, weighted }) =>
    (weighted || samples === undefined) && say`${option('samples')}, and no ${option('weighted')}`,
  portableBytes: ({ vertices }, parameters) => sampleBytes(vertices, parameters),
  examples: [
    { samples: 3 },
    { direction: 'both' },
    { samples: 5, direction: 'in', weighted: true },
  ],
} satisfies Partial<Algorithm<typeof parameters>>

export const closeness = defineAlgorithm({
  ...BY_DISTANCES,
  name: 'closeness',
  description: 'closeness centrality: exact or sampled',
  about:
    'Scores each vertex by how near it is to the others that it reaches, and by how many those are. Use it to find where to put a depot, or who can spread news fastest. Exact values take a search from every vertex, so take samples on a large graph.',
  value: {
    name: 'closeness',
    kind: 'real',
    meaning: 'the share of the others that it reaches, over its mean distance to those',
  },
  verifier: verifierOf(CLOSENESS),
  portable: portableOf(CLOSENESS),
})
