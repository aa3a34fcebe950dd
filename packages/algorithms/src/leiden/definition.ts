import { realNumber } from '@graphmill/runtime/internal'
import { defineAlgorithm } from '../shared/algorithm.js'
import { iterations, seed, unfitWeights, weighted } from '../shared/parameters.js'
import { verifier } from './verifier.js'

export const leiden = defineAlgorithm({
  name: 'leiden',
  description: 'communities of high modularity',
  about:
    'Divides the graph into communities: connected groups with many edges inside and few between them. Use it to find topics or circles of friends when you do not know how many there are. It ignores direction.',
  otherNames: ['louvain', 'communities', 'modularity'],
  parameters: {
    resolution: {
      type: realNumber(0),
      default: 1,
      placeholder: 'r',
      help: 'higher gives smaller communities',
    },
    iterations: { ...iterations, default: 2 },
    seed,
    weighted,
  },
  value: { name: 'community', kind: 'vertex', meaning: 'the smallest id in its community' },
  summary: { communities: 'number', modularity: 'number' },
  top: 'groups',
  refuseGraph(graph, { weighted }) {
    const { min = 0, max = 0 } = graph.weights ?? {}
    const need = 'weights that are not negative and have a finite sum'
    const isFit = min >= 0 && Number.isFinite(4 * max * graph.edges)
    return weighted && !isFit && unfitWeights('leiden', need, graph)
  },
  verifier,
  examples: [{}, { weighted: true, resolution: 1.5 }, { resolution: 0.5, iterations: 1 }],
})
