import { oneOf, option, say, wholeNumber } from '@graphmill/runtime/internal'
import { defineAlgorithm } from '../shared/algorithm.js'
import { aboveZero } from '../shared/ranking.js'
import { MEASURES, mostAlike } from './measures.js'
import { verifier } from './verifier.js'

/** The longest typed array that Node 20 allows. */
const MOST_PAIRS = 2 ** 32 - 1

export const similar = defineAlgorithm({
  name: 'similar',
  description: 'likeness by shared neighbours: to a source, or the best of each vertex',
  about:
    'Scores how alike two vertices are by the neighbours that they share, ignoring direction. Use it to suggest friends or related products. It compares every vertex with the source, or writes the best matches of each vertex to a file of edges.',
  otherNames: ['jaccard', 'adamic-adar', 'link-prediction'],
  parameters: {
    measure: {
      type: oneOf(MEASURES),
      default: 'jaccard' as const,
      placeholder: 'name',
      help: 'how shared neighbours count',
    },
    best: {
      type: wholeNumber(1),
      default: 10,
      placeholder: 'k',
      help: 'the most rows that a vertex gets in the file of edges',
    },
  },
  source: 'optional',
  value: {
    name: 'similarity',
    kind: 'real',
    meaning: 'its likeness to the source, or without one, to the vertex most like it',
  },
  summary: {},
  top: 'highest',
  ranking: aboveZero('similarity'),
  edges: {
    column: 'value',
    meaning: 'the vertices most like each',
    staysOnOneSide: true,
    refuseWithout: (hasSource) =>
      !hasSource &&
      say`similar needs ${option('source')}, the id of the vertex to compare the others with, or ${option('edgeOutput')}, a file for the vertices that are most like each vertex.`,
  },
  refuseGraph: (graph, { best }, hasSource) =>
    !hasSource &&
    graph.vertices * mostAlike(graph, best) > MOST_PAIRS &&
    say`similar cannot hold ${best} pairs for each vertex of this graph. Lower ${option('best')} to ${Math.floor(MOST_PAIRS / graph.vertices)} or less.`,
  verifier,
  examples: [
    { source: true },
    { source: true, measure: 'adamic-adar' },
    { best: 3 },
    { best: 2, measure: 'adamic-adar' },
    { best: 2, measure: 'common' },
  ],
})
