// The BiShard Parallel Processor (Najeebullah and others, 2014). It changes one thing in GraphChi:
// each interval has two shards, one with its in-edges and one with its out-edges.
//
// - An interval takes one read of each, however many intervals there are.
// - Every vertex has its own copy of its edges. So none is critical, and all update at once.
// - The price is a second copy of each edge on disk, and that only out-edges can be written.

import type { IntervalDesign } from '@graphmill/out-of-core/internal/intervals'
import { writeOutShard } from './out-shards.js'
import { pipeline, SUBGRAPHS } from './pipeline.js'

export const BISHARD: IntervalDesign = {
  name: 'bishard',
  outShardColumns: ({ vertex, localVertex, slot, weight }, unit) => ({
    outShardRunSources: { per: 'run', bytes: localVertex },
    ...(unit === 'edge' && {
      outShardTargets: { per: 'edge', bytes: vertex },
      outShardWeights: { per: 'edge', bytes: weight },
      outShardSlots: { per: 'edge', bytes: slot },
    }),
  }),
  outEdgeWriter: writeOutShard,
  valueCopies: 2,
  sweep: pipeline,
  subgraphs: SUBGRAPHS,
  // An edge's place in an index, its neighbour and its weight.
  edgeBytes: (weightBytes) => 8 + weightBytes,
  vertexBytes: 0,
  refusals: {
    writingInEdges: 'on bishard a vertex writes only its out-edges. Run this program on psw.',
    evolving: 'An evolving program does not run on bishard. Export it as psw.',
  },
}
