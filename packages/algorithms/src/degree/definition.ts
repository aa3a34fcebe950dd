import { defineAlgorithm } from '../shared/algorithm.js'
import { direction, unfitWeights, weighted } from '../shared/parameters.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const degree = defineAlgorithm({
  name: 'degree',
  description: 'the number or weight of the edges at each vertex',
  about:
    'Counts the edges at each vertex, or adds up their weights. Use it first, since it takes next to no time and often picks the same vertices as costlier measures.',
  parameters: { direction: direction('both'), weighted },
  value: {
    name: 'degree',
    kind: 'real',
    meaning: 'the number of its edges, or their total weight',
  },
  summary: { max: 'number' },
  top: 'highest',
  work: 'a few passes',
  refuseGraph(graph, { weighted }) {
    const { min = 0, max = 0 } = graph.weights ?? {}
    const mostEdges = graph.degrees.out.max + graph.degrees.in.max
    const isFit = Number.isFinite(Math.max(-min, max) * mostEdges)
    return weighted && !isFit && unfitWeights('degree', 'weights whose sums cannot overflow', graph)
  },
  verifier,
  portable,
  examples: [
    {},
    { direction: 'out' },
    { direction: 'in' },
    { weighted: true },
    { direction: 'out', weighted: true },
    { direction: 'in', weighted: true },
  ],
})
