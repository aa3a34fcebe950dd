import { option, say } from '@graphmill/runtime/internal'
import { examples, parameters } from '../search/parameters.js'
import { defineAlgorithm } from '../shared/algorithm.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const sssp = defineAlgorithm({
  name: 'sssp',
  description: 'weighted distance from a source',
  about:
    'Finds the least total weight of a path from the source to each vertex. Use it when the weights are lengths, times or prices. They may be negative, but a negative cycle is an error. A vertex out of reach gets Infinity.',
  otherNames: ['dijkstra', 'bellman-ford', 'shortest-paths'],
  parameters,
  source: 'required',
  manySources: true,
  value: { name: 'distance', kind: 'real', meaning: 'its distance from the nearest source' },
  summary: { reached: 'number' },
  top: 'lowest',
  paths: 'weights',
  work: 'a few passes',
  refuseGraph: ({ weights: { min } = { min: 1, max: 1 } }, { maxDistance }) =>
    min === -Infinity
      ? 'The graph has a weight of negative infinity, so it has no shortest paths. Correct that weight, or run bfs.'
      : min < 0 &&
        maxDistance !== undefined &&
        say`The graph has a weight of ${String(min)}, so a path may go beyond ${option('maxDistance')} and come back. Run without it, and filter the result.`,
  verifier,
  portable,
  examples,
})
