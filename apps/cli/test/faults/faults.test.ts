// In the manner of SQLite's tests: each fault strikes the k-th file operation, for every k.
// Unless the tests are thorough, only errors in an import or update take all of them.

import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { verifyStore } from '@graphmill/graph-io'
import { GraphmillError } from '@graphmill/runtime'
import { isStore, Store } from '@graphmill/shard-format'
import { describe, expect, test } from 'vitest'
import { newFolder, teams } from '../engines.js'
import { FAULTS, withFault } from './faulty-files.mjs'
import { FILES, importing, SCENARIOS } from './scenarios.mjs'

const VICTIM = fileURLToPath(new URL('./victim.mjs', import.meta.url))

function kill(folder, scenario, k) {
  const { signal, status, stderr } = spawnSync(process.execPath, [VICTIM, folder, scenario, `${k}`])
  expect(signal ?? status, `${stderr}`).toBeOneOf(['SIGKILL', 0])
  return { wasStruck: signal !== null }
}

/** From vertex 1, by a plain search over the store's own lists. */
function hopsIn(folder) {
  if (!isStore(join(folder, 'store'))) return undefined
  const store = Store.open(join(folder, 'store'))
  try {
    const hops = new Map([[store.vertexOfRank(0), 0]])
    for (const [vertex, depth] of hops)
      store.forEachEdge(vertex, 'out', (other) => hops.has(other) || hops.set(other, depth + 1))
    return Array.from({ length: store.graph.vertices }, (_, rank) =>
      hops.get(store.vertexOfRank(rank)),
    )
  } finally {
    store.close()
  }
}

function namesIn(folder) {
  const store = Store.open(join(folder, 'store'))
  try {
    const [names] = store.attributes
    return names && Array.from({ length: store.graph.vertices }, (_, rank) => names.at(rank)).join()
  } finally {
    store.close()
  }
}

/** Variants of an import and an update get the faults that set them apart, unless all are asked for. */
const FEWER = {
  'import into a folder': ['full disk'],
  'forced import': ['full disk', 'kill'],
  'update in one pass': ['full disk'],
  merge: ['full disk', 'kill'],
  'update of attributes': ['full disk', 'short transfer', 'kill'],
  'import of a part': ['full disk', 'kill'],
}
const faultsFor = (scenario) =>
  (!process.env.GRAPHMILL_TEST_THOROUGH && FEWER[scenario]) || Object.keys(FAULTS)

/** A kill costs a process. An import and an update hold the only copy of a graph, and get most. */
function strideFor(scenario, fault) {
  if (process.env.GRAPHMILL_TEST_THOROUGH) return 1
  const isVital = ['import', 'update'].includes(scenario)
  const isLong = /vpart|attributes|a part|one pass/.test(scenario)
  if (fault === 'kill') return isVital ? 7 : isLong ? 41 : 11
  if (isVital) return fault === 'error' ? 1 : 3
  return isLong ? 11 : 5
}

describe.each(Object.entries(SCENARIOS))(
  '%s',
  (scenario, { work, first, before, after, names, hasFolder }) => {
    test.each(faultsFor(scenario))('survives every %s', async (fault) => {
      const template = newFolder()
      for (const [name, text] of Object.entries(FILES)) writeFileSync(join(template, name), text)
      if (before) await importing('g.txt')(template)
      await first?.(template)
      if (hasFolder) mkdirSync(join(template, 'store'))

      for (let k = 1; ; k += strideFor(scenario, fault)) {
        const folder = newFolder()
        cpSync(template, folder, { recursive: true })
        let outcome = after
        const { wasStruck, error } =
          fault === 'kill'
            ? kill(folder, scenario, k)
            : await withFault(folder, fault, k, async () => {
                const returned = await work(folder)
                if (Array.isArray(returned)) outcome = returned
              })
        const at = `at operation ${k}: ${error?.stack}`
        if (error) expect(error, at).toBeInstanceOf(GraphmillError)
        if (fault === 'short transfer') expect(error, at).toBeUndefined()
        expect(outcome, at).toEqual(after)
        const hops = hopsIn(folder)
        expect(error || fault === 'kill' ? [before, after] : [after], at).toContainEqual(hops)
        if (names)
          expect(namesIn(folder), at).toBe(hops.length === after.length ? names : undefined)

        // The same command works next, unless it was an import that got through.
        const next =
          !before && hops ? await importing('g.txt', { force: true })(folder) : await work(folder)
        expect(Array.isArray(next) ? next : hopsIn(folder), at).toEqual(after)
        expect(
          (await verifyStore(join(folder, 'store'), { team: teams[0] })).damagedLayouts,
        ).toEqual([])
        if (fault === 'kill') {
          const left = readdirSync(folder, { recursive: true }).filter((name) =>
            /graphmill-|\.tmp/.test(name),
          )
          expect(left, at).toEqual([])
        }
        rmSync(folder, { recursive: true })
        if (!wasStruck) return expect(k).toBeGreaterThan(10)
      }
    })
  },
)
