// Stores and checkpoints as releases wrote them. They are never written again, and must keep opening.

import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { ProgramModule } from '@graphmill/engine'
import { updateStore, verifyStore } from '@graphmill/graph-io'
import { Store } from '@graphmill/shard-format'
import { expect, test } from 'vitest'
import { contentsOf } from '../../../packages/graph-io/test/support.js'
import { answerOf, newFolder, teams } from './engines.js'
import { workplace } from './support.js'

const RELEASED = fileURLToPath(new URL('./released', import.meta.url))
const [team] = teams
const HUGE = '18446744073709551615'
const STORES = {
  integers: {
    directed: true,
    ids: ['-5', '3', '5', '7', HUGE],
    edges: [
      ['-5', '7', 0.5],
      ['3', '3', 0.25],
      ['3', '5', 1],
      ['7', HUGE, 2],
    ],
  },
  text: {
    directed: false,
    ids: ['anna', 'björn', 'bo', 'chidi', 'right:oats', 'right:rye', 'right:tea'],
    edges: ['anna rye', 'anna tea', 'björn tea', 'bo oats', 'bo rye', 'chidi oats'].map((pair) => [
      ...pair.replace(' ', ' right:').split(' '),
      1,
    ]),
  },
}

function copyOf(name) {
  const folder = newFolder()
  cpSync(join(RELEASED, 'format-1', name), folder, { recursive: true })
  return folder
}

test.each(Object.entries(STORES))(
  'the store of format 1 with %s opens whole',
  async (name, expected) => {
    const path = copyOf(name)
    for (const merge of [false, true]) {
      if (merge) await updateStore(path, { merge, team })
      await verifyStore(path, { team })
      const store = Store.open(path)
      expect(contentsOf(store)).toEqual(expected)
      let inEdges = 0
      for (const vertex of expected.ids.keys()) store.forEachEdge(vertex, 'in', () => inEdges++)
      expect(inEdges).toBe((expected.directed ? 1 : 2) * expected.edges.length)
      store.close()
    }
  },
)

test.each(['vpart', 'psw', 'bishard', 'graphslice', 'psw-updates'])(
  'a checkpoint of %s resumes',
  async (name) => {
    const [engine, isUpdates] = name.split('-')
    const job = isUpdates
      ? [await ProgramModule.load(join(RELEASED, 'ageing.mjs'))]
      : ['pagerank', { iterations: 3 }]
    const store = copyOf('text')
    const checkpoint = { folder: copyOf(name), resume: true }
    const { values, statistics } = await answerOf(engine, store, job, { partitions: 2, checkpoint })
    expect(statistics.resumedFrom).toBe(2)
    expect(values).toEqual((await answerOf(isUpdates ? engine : 'ligra', store, job)).values)
  },
)

test.each(['txt', 'csv'])('a checkpoint of graphslice on a .%s file resumes', async (kind) => {
  const place = workplace()
  cpSync(join(RELEASED, 'format-1', 'edge-lists'), place.folder, { recursive: true })
  const run = `run pagerank ring.${kind} --iterations 3 --engine graphslice --workers 1`
  expect((await place.json(`${run} --checkpoint ${kind} --resume`)).resumedFrom).toBe(2)
})
