// All five engines in this process, for tests that compare them.

import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { createJob } from '@graphmill/algorithms'
import { bishard } from '@graphmill/bishard'
import { valuesOf } from '@graphmill/engine/conformance'
import { graphslice } from '@graphmill/graphslice'
import { ligra } from '@graphmill/ligra'
import { psw } from '@graphmill/psw'
import { Team } from '@graphmill/runtime'
import { ScratchFolder } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { vpart } from '@graphmill/vpart'
import { afterAll } from 'vitest'

export const ENGINES = { ligra, vpart, psw, bishard, graphslice }
export const teams = [1, 2].map((threads) => new Team({ threads }))
const root = new ScratchFolder()
afterAll(async () => {
  await Promise.all(teams.map((team) => team.close()))
  root.remove()
})
let made = 0

export function newFolder() {
  const folder = join(root.path, `${made++}`)
  mkdirSync(folder)
  return folder
}

/** `job` is a built-in's name with its options, or a loaded module. Values keep nine digits. */
export async function answerOf(engine, path, [job, options = {}], settings = {}, control = {}) {
  const store = path instanceof Store ? path : Store.open(path)
  const graph = await ENGINES[engine].prepare(store, { team: teams[0], ...settings })
  try {
    const made =
      typeof job === 'string' ? createJob(job, options, store) : job.job(store.graph, options)
    const result = await graph.run(made, control)
    const rounded = Object.entries(valuesOf(result)).map(([id, value]) => [
      id,
      typeof value === 'number' ? Number(value.toPrecision(9)) : value,
    ])
    const { summary, iterations, statistics, notes } = result
    return { values: Object.fromEntries(rounded), summary, iterations, statistics, notes }
  } finally {
    await graph.release()
    if (store !== path) store.close()
  }
}
