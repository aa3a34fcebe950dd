import { readdirSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { createJob, verify } from '@graphmill/algorithms'
import { ProgramModule } from '@graphmill/engine'
import { valuesOf } from '@graphmill/engine/conformance'
import { importGraph, updateStore, verifyStore } from '@graphmill/graph-io'
import { graphslice } from '@graphmill/graphslice'
import { Random } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { describe, expect, test } from 'vitest'
import { graphslice as busy } from './busy-program.mjs'
import { outcomeOf, simulate } from './pregel.js'
import { graphslice as records } from './record-program.mjs'
import {
  linesOf,
  moduleOf,
  newFile,
  newPath,
  randomEdges,
  settingsOf,
  times,
  withEdges,
} from './support.js'

const SEEDS = times(process.env.GRAPHMILL_TEST_THOROUGH ? 24 : 4, (seed) => seed)
const load = (name) => ProgramModule.load(fileURLToPath(new URL(name, import.meta.url)))
const PROGRAMS = [
  [await load('busy-program.mjs'), busy],
  [await load('record-program.mjs'), records],
]

describe("a program's changes to edges", () => {
  test.each(SEEDS)('are made in place, and saved in checkpoints, seed %i', async (seed) => {
    const [module, program] = PROGRAMS[seed % 2]
    const edges = randomEdges(seed, 30)
    const directed = seed % 4 < 2
    const checkpoint = { folder: newPath(), every: 5, resume: true }
    const settings = { workers: 1 + ((seed + 1) % 3), degreeThreshold: seed % 5, checkpoint }
    const parameters = { changes: true, keepsVertices: true, combines: seed % 3 === 0 }
    await withEdges(edges, { ...settings, directed }, async ({ runModule, store }) => {
      const expected = simulate(program({ parameters, graph: store.graph }), edges, directed)
      for (const resumedFrom of [0, 5]) {
        const result = await runModule(module, { parameters })
        expect(outcomeOf(result)).toEqual(expected)
        expect(result.statistics).toMatchObject({ resumedFrom, reslicings: 0 })
      }
    })
  })

  const STAR = times(30, (i) => [0, i + 1])

  test('leave the graph as it was for the next job', async () => {
    const module = await moduleOf(`export const graphslice = { supersteps: 2,
      vertexCompute(vertex, _, run) { run.removeEdge(0, vertex.rank); run.addEdge(vertex.rank, 1, 5) } }`)
    await withEdges(STAR, {}, async ({ run, runModule }) => {
      const before = valuesOf(await run('pagerank'))
      await runModule(module)
      expect(valuesOf(await run('pagerank'))).toEqual(before)
    })
  })

  test("keep the count of a hub's separators true", async () => {
    // The first worker's PostSeparator loses all its edges, and the PreSeparator gains one.
    const module = await moduleOf(`export const graphslice = { supersteps: 2,
      aggregators: { places: 'sum', shares: 'sum', sizes: 'sum' },
      vertexCompute(vertex, _, run) {
        if (vertex.rank % 3 === 0) run.removeEdge(0, vertex.rank)
        if (vertex.rank === 0) { run.addEdge(0, 0); vertex.send(12) }
      },
      separate(separator, sent, run) {
        run.aggregate('places', 10 ** separator.subset)
        run.aggregate('shares', sent / separator.subsets)
        run.aggregate('sizes', separator.size)
      } }`)
    const hash = newFile('export const hash = (rank) => rank', '.mjs')
    await withEdges(STAR, { hash, degreeThreshold: 3 }, async ({ runModule }) => {
      expect((await runModule(module)).summary).toEqual({ places: 111, shares: 12, sizes: 21 })
    })
  })

  test('slice the graph anew once they are many, which finds new hubs', async () => {
    const module = await moduleOf(`export const graphslice = { supersteps: 40,
      vertexCompute(vertex, _, run) {
        if (vertex.rank % 40 === run.superstep - 1) run.addEdge(0, vertex.rank)
        vertex.value = vertex.outDegree
      } }`)
    const path = times(399, (i) => [i, i + 1])
    await withEdges(path, { degreeThreshold: 8 }, async ({ runModule }) => {
      const result = await runModule(module)
      expect(result.statistics).toMatchObject({ reslicings: 1, hubs: 1 })
      expect(valuesOf(result)[0]).toBe(390)
    })
  })
})

async function runOn(path, settings, jobs) {
  const store = Store.open(path)
  const graph = await graphslice.prepare(store, settings)
  const saved = []
  try {
    for (const [algorithm, options = {}] of jobs) {
      const job = createJob(algorithm, options, store)
      const result = await graph.run(job)
      verify(job, result)
      saved.push(result.statistics.slicesWereSaved)
    }
    return saved
  } finally {
    await graph.release()
    store.close()
  }
}

describe("a store's updates", () => {
  test.each(SEEDS)('are applied to its saved slices, seed %i', async (seed) => {
    const random = new Random(seed)
    const isWeighted = seed % 4 > 1
    const weighed = (edges) =>
      edges.map((edge) => (isWeighted ? [...edge, 2 + random.below(9)] : edge))
    // Odd ids are new, and come between the others.
    const edges = randomEdges(seed).map((edge) => edge.map((id) => 2 * id))
    const some = () => times(8, () => edges[random.below(edges.length)])
    const settings = settingsOf({
      workers: 1 + ((seed + 1) % 3),
      degreeThreshold: seed % 3 > 0 ? seed % 5 : undefined,
      slices: newPath(),
    })
    const { team } = settings
    const path = newPath()
    // A large store keeps its updates in the buffer.
    const filler = times(3000, (i) => [1000 + (i % 50), 2000 + Math.floor(i / 50)])
    await importGraph(newFile(linesOf(weighed([...edges, ...filler])), '.txt'), path, {
      team,
      durable: false,
      directed: seed % 5 !== 1,
      order: seed % 2 ? 'degree' : 'input',
    })
    const jobs = [
      ['pagerank', { iterations: 3, weighted: isWeighted }],
      ['sssp', { source: '0', direction: 'both' }],
      ['sssp', { source: '0', direction: 'in' }],
      ['triangles'],
      ['kcore'],
    ]
    await runOn(path, settings, jobs)
    for (const step of [2, 1]) {
      const id = () => step * random.below(80 / step)
      const fresh = times(12, () => [id(), id()])
      const add = weighed([...some(), ...some().map(([a, b]) => [b, a]), ...fresh])
      const report = await updateStore(path, { add, remove: some(), team })
      expect([report.merged, report.newVertices > 0]).toEqual([false, step === 1])
      expect(await runOn(path, settings, jobs)).toEqual(jobs.map(() => true))
    }
  })

  test('leave the slices in a large store, until a merge', async () => {
    const path = newPath()
    const settings = { ...settingsOf({ workers: 2 }), durable: true }
    const { team } = settings
    const lines = times(730, (a) => times(730, (b) => `${a} ${730 + b}\n`).join('')).join('')
    await importGraph(newFile(lines, '.txt'), path, { team, durable: false, directed: false })
    const jobs = [['bfs', { source: '0' }]]
    expect(await runOn(path, settings, jobs)).toEqual([false])
    await updateStore(path, { add: [[-1, 5]], remove: [[0, 730]], team })
    expect(await runOn(path, settings, jobs)).toEqual([true])
    const [slice] = readdirSync(path, { recursive: true }).filter((name) => /slice-1/.test(name))
    truncateSync(join(path, slice), 100)
    expect((await verifyStore(path, { team })).damagedLayouts).toEqual([join(path, slice)])
    await updateStore(path, { merge: true, team })
    const folders = readdirSync(path).filter((name) => name.startsWith('graph-'))
    expect(folders.flatMap((name) => readdirSync(join(path, name)))).not.toContain('layouts')
  })
})
