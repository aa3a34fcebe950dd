import { defineAlgorithm } from '../shared/algorithm.js'
import { heaviestEdges } from './heaviest.js'
import { verifier } from './verifier.js'

export const spanningForest = defineAlgorithm({
  name: 'spanning-forest',
  description: 'the lightest edges that keep each component connected',
  about:
    'Picks the edges of least total weight that keep each component connected, ignoring direction. Use it to plan cables or routes, or to reduce a dense graph of distances to its skeleton.',
  otherNames: ['mst', 'minimum-spanning-tree'],
  parameters: {},
  value: {
    name: 'parent',
    kind: 'vertex',
    meaning: 'its parent in a minimum spanning forest; a root is its own',
  },
  summary: { weight: 'number', edges: 'number' },
  top: 'highest',
  ranking: heaviestEdges,
  rankingBytes: 8,
  edges: { column: 'weight', meaning: "the forest's edges" },
  refuseGraph: ({ weights }) =>
    weights?.min === -Infinity &&
    weights.max === Infinity &&
    'The graph has weights of both positive and negative infinity, so a forest may have no total weight. Correct those weights.',
  verifier,
})
