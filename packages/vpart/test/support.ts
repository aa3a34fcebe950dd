import { createJob } from '@graphmill/algorithms'
import { withGraph } from '@graphmill/engine/conformance'
import { Team } from '@graphmill/runtime'
import { createVpartEngine } from '@graphmill/vpart'
import { afterAll } from 'vitest'

/** So small that test graphs have many blocks, pieces, flushes and sorted runs. */
export const TINY = {
  blockVertices: 32,
  pieceEdges: 1024,
  hotVertices: 8,
  wholeVertices: 256,
  bufferedUpdates: 256,
  sortedUpdates: 64,
  mergedRuns: 2,
}

const teams = [1, 2, 3].map((threads) => new Team({ threads }))
afterAll(() => Promise.all(teams.map((team) => team.close())))

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

export function withEdges(
  edges,
  { threads = 2, tuning = {}, order = 'input', directed, ...settings },
  use,
) {
  const subject = {
    engine: createVpartEngine(tuning),
    createJob,
    settings: { ...settings, team: teams[threads - 1], durable: false },
  }
  const graph = { edges: edges.map((edge) => edge.join(' ')).join('\n'), order, directed }
  return withGraph(subject, graph, (session) => use({ ...session, ...subject }))
}
