import { DIRECTIONS } from '@graphmill/engine/internal'
import { defineAlgorithm } from '../shared/algorithm.js'
import { direction } from '../shared/parameters.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const bfs = defineAlgorithm({
  name: 'bfs',
  description: 'hops from a source',
  parameters: { direction: direction('out') },
  source: 'required',
  value: { name: 'hops', kind: 'integer', meaning: 'its hops from the source' },
  summary: { reached: 'number', depth: 'number' },
  top: 'lowest',
  paths: 'hops',
  work: 'a few passes',
  verifier,
  portable,
  examples: DIRECTIONS.map((direction) => ({ direction })),
})
