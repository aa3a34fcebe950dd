import { PAGERANK } from '../pagerank/definition.js'
import { defineAlgorithm } from '../shared/algorithm.js'

export const pagerankDelta = defineAlgorithm({
  ...PAGERANK,
  name: 'pagerank-delta',
  description: 'PageRank that passes on only changes',
  about:
    'Finds the same ranks as pagerank, but a vertex passes on its change only when that has grown large enough. Try it on a graph that needs many rounds, though most of its ranks settle early.',
  examples: [...PAGERANK.examples, { weighted: true }],
})
