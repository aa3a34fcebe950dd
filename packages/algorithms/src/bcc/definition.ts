import { defineAlgorithm } from '../shared/algorithm.js'
import { membersBy } from '../shared/ranking.js'
import { verifier } from './verifier.js'

export const bcc = defineAlgorithm({
  name: 'bcc',
  description: 'articulation points and biconnected components',
  about:
    'Finds the articulation points: the vertices without which their component would fall into pieces. Use it to find the routers, junctions or people that everything depends on. It ignores direction.',
  otherNames: ['articulation-points', 'biconnected', 'bridges'],
  parameters: {},
  value: { name: 'articulation', kind: 'integer', meaning: '1 for an articulation point, else 0' },
  summary: { components: 'number' },
  top: 'highest',
  ranking: membersBy('cuts off'),
  hasEdgeGroups: true,
  edges: { column: 'value', meaning: "each edge's component" },
  verifier,
})
