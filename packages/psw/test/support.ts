import { createJob } from '@graphmill/algorithms'
import { withGraph, withModule } from '@graphmill/engine/conformance'
import { psw } from '@graphmill/psw'
import { Team } from '@graphmill/runtime'
import { afterAll } from 'vitest'

const teams = [1, 2, 3].map((threads) => new Team({ threads }))
afterAll(() => Promise.all(teams.map((team) => team.close())))

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

/** `update` runs the update program with this text. */
export function withEdges(edges, { threads = 2, order = 'input', directed, ...settings }, use) {
  const subject = {
    engine: psw,
    createJob,
    settings: { ...settings, team: teams[threads - 1], durable: false },
  }
  return withGraph(
    subject,
    { edges: edges.map((edge) => edge.join(' ')).join('\n'), order, directed },
    (session) => {
      const update = (text) =>
        withModule(`export const psw = ${text}`, (module) =>
          session.prepared.run(module.job(session.store.graph)),
        )
      return use({ ...session, update })
    },
  )
}
