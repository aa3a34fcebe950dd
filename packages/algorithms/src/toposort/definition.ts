import { option, say } from '@graphmill/runtime/internal'
import { defineAlgorithm } from '../shared/algorithm.js'
import { describeCycle } from './cycle.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

/** An engine gives `Infinity` to a vertex on or after a cycle, and then as the `depth` too. */
export const toposort = defineAlgorithm({
  name: 'toposort',
  description: 'an order in which every edge leads forwards, or a cycle',
  about:
    'Gives each vertex a level, so that every edge leads to a higher one. Use it to schedule builds, jobs or courses. If the graph has a cycle, it fails and names one.',
  otherNames: ['topological-sort'],
  parameters: {},
  value: {
    name: 'level',
    kind: 'integer',
    meaning: 'the edges on the longest path that ends in it',
  },
  summary: { depth: 'number' },
  top: 'highest',
  work: 'a few passes',
  refuseGraph: ({ directed, edges }) =>
    !directed &&
    edges > 0 &&
    say`toposort needs a directed graph. This one is undirected, so each edge leads both ways and is a cycle. If the first end of each edge comes before the second, read the graph's file with ${option('directed', true)}.`,
  refuseResult: ({ store, columns: [levels], summary }, spareBytes) =>
    summary.depth === Infinity &&
    describeCycle(store, (rank) => levels.at(rank) === Infinity, spareBytes),
  verifier,
  portable,
})
