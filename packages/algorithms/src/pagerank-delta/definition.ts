import { PAGERANK } from '../pagerank/definition.js'
import { defineAlgorithm } from '../shared/algorithm.js'

export const pagerankDelta = defineAlgorithm({
  ...PAGERANK,
  name: 'pagerank-delta',
  description: 'PageRank that passes on only changes',
  examples: [...PAGERANK.examples, { weighted: true }],
})
