import { DIRECTIONS } from '@graphmill/engine/internal'
import { defineAlgorithm } from '../shared/algorithm.js'
import { direction } from '../shared/parameters.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const sssp = defineAlgorithm({
  name: 'sssp',
  description: 'weighted distance from a source',
  parameters: { direction: direction('out') },
  source: 'required',
  value: { name: 'distance', kind: 'real', meaning: 'its distance from the source' },
  summary: { reached: 'number' },
  top: 'lowest',
  paths: 'weights',
  work: 'a few passes',
  refuseGraph: ({ weights }) =>
    weights?.min === -Infinity &&
    'The graph has a weight of negative infinity, so it has no shortest paths. Correct that weight, or run bfs.',
  verifier,
  portable,
  examples: DIRECTIONS.map((direction) => ({ direction })),
})
