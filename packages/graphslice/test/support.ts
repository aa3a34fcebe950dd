import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createJob } from '@graphmill/algorithms'
import { ProgramModule } from '@graphmill/engine'
import { withGraph } from '@graphmill/engine/conformance'
import { graphslice } from '@graphmill/graphslice'
import { Team } from '@graphmill/runtime'
import { Random, ScratchFolder } from '@graphmill/runtime/internal'
import { afterAll } from 'vitest'

const teams = [1, 2, 3, 4].map((threads) => new Team({ threads }))
const root = new ScratchFolder()
afterAll(async () => {
  await Promise.all(teams.map((team) => team.close()))
  root.remove()
})
let made = 0

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

export const newPath = (suffix = '') => join(root.path, `${made++}${suffix}`)

export function newFile(text, suffix) {
  const path = newPath(suffix)
  writeFileSync(path, text)
  return path
}

export const moduleOf = (text) => ProgramModule.load(newFile(text, '.mjs'))

export const linesOf = (edges) => edges.map((edge) => `${edge.join(' ')}\n`).join('')

/** The default threshold would leave such small graphs without hubs. */
export const settingsOf = ({ workers = 3, ...settings }) => ({
  degreeThreshold: settings.strategy ? undefined : workers,
  ...settings,
  workers,
  team: teams[workers - 1],
  durable: false,
})

/** Skewed, and on the ids 0 to n − 1, which are therefore the ranks. */
export function randomEdges(seed, n = 40) {
  const random = new Random(seed)
  return [
    ...times(n, (i) => [random.below(random.below(n) + 1), i]),
    ...times(2 * n, () => [random.below(random.below(n) + 1), random.below(n)]),
  ]
}

export function withEdges(edges, { directed, ...settings }, use) {
  const subject = { engine: graphslice, createJob, settings: settingsOf(settings) }
  return withGraph(subject, { edges: linesOf(edges), directed }, (session) =>
    use({
      ...session,
      runModule: (module, options, control) =>
        session.prepared.run(module.job(session.store.graph, options), control),
    }),
  )
}
