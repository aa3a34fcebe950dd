import { examples, parameters } from '../search/parameters.js'
import { defineAlgorithm } from '../shared/algorithm.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const bfs = defineAlgorithm({
  name: 'bfs',
  description: 'hops from a source',
  about:
    'Finds how many edges it takes to get from the source to each vertex, by a breadth-first search. Use it to find what a change can affect, or how closely two people are linked. Weights do not count, and a vertex out of reach gets Infinity.',
  otherNames: ['breadth-first-search', 'hops'],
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
