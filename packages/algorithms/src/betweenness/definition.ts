import { option, say } from '@graphmill/runtime/internal'
import { defineAlgorithm } from '../shared/algorithm.js'
import { samples, seed, unfitWeights, weighted } from '../shared/parameters.js'
import { sampleBytes } from '../shared/samples.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const betweenness = defineAlgorithm({
  name: 'betweenness',
  description: 'betweenness: exact, from one source, or sampled',
  about:
    'Counts the pairs of other vertices whose shortest paths pass through each vertex. Use it to find brokers and bottlenecks, which may have few edges. Exact values take a search from every vertex, so take samples on a large graph.',
  parameters: { samples, seed, weighted },
  source: 'optional',
  value: { name: 'betweenness', kind: 'real', meaning: 'its betweenness, not normalised' },
  summary: {},
  top: 'highest',
  work: 'a pass for each vertex',
  refuseOptions: ({ samples }, hasSource) =>
    hasSource &&
    samples !== undefined &&
    say`Give either ${option('source')} or ${option('samples')}.`,
  refuseGraph: (graph, { weighted }) =>
    weighted &&
    Number(graph.weights?.min) <= 0 &&
    unfitWeights('betweenness', 'weights above zero', graph),
  verifier,
  portable,
  portableNeeds: ({ samples, weighted }, hasSource) =>
    (weighted || (samples === undefined && !hasSource)) &&
    say`${option('source')} or ${option('samples')}, and no ${option('weighted')}`,
  portableBytes: ({ vertices }, parameters) => sampleBytes(vertices, parameters),
  examples: [{ samples: 3 }, { source: true }, { samples: 5, weighted: true }],
})
