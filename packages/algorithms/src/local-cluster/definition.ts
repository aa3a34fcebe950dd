import { defineAlgorithm } from '../shared/algorithm.js'
import { damping, tolerance } from '../shared/parameters.js'
import { membersBy } from '../shared/ranking.js'
import { verifier } from './verifier.js'

export const localCluster = defineAlgorithm({
  name: 'local-cluster',
  description: 'a cluster around a source',
  about:
    'Finds a group around the source that few edges leave, without dividing the whole graph. Use it to find the circle of one account or the topic of one page. It ignores direction.',
  parameters: {
    damping: { ...damping, default: 0.95 },
    tolerance: { ...tolerance, default: 1e-5, help: 'lower finds larger clusters' },
  },
  source: 'required',
  value: { name: 'member', kind: 'integer', meaning: '1 if it is in the cluster, else 0' },
  summary: { size: 'number', conductance: 'number' },
  top: 'highest',
  ranking: membersBy('neighbours inside'),
  verifier,
  examples: [{ tolerance: 1e-3 }],
})
