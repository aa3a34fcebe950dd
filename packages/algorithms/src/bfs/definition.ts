import { examples, parameters } from '../search/parameters.js'
import { defineAlgorithm } from '../shared/algorithm.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const bfs = defineAlgorithm({
  name: 'bfs',
  description: 'hops from a source',
  parameters,
  source: 'required',
  manySources: true,
  value: { name: 'hops', kind: 'integer', meaning: 'its hops from the nearest source' },
  summary: { reached: 'number', depth: 'number' },
  top: 'lowest',
  paths: 'hops',
  work: 'a few passes',
  verifier,
  portable,
  examples,
})
