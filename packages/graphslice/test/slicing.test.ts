import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createJob } from '@graphmill/algorithms'
import { valuesOf, withGraph } from '@graphmill/engine/conformance'
import { planEdgeList } from '@graphmill/graph-io/internal'
import { graphslice, sliceEdgeList } from '@graphmill/graphslice'
import { Team } from '@graphmill/runtime'
import { Random } from '@graphmill/runtime/internal'
import { describe, expect, test } from 'vitest'
import { linesOf, newFile, newPath, randomEdges, settingsOf, times, withEdges } from './support.js'

const ONE_ROUND = { iterations: 1 }
const hashOf = (expression) =>
  newFile(`export const hash = (rank, workers, vertices) => ${expression}`, '.mjs')
const statisticsOf = (edges, settings) =>
  withEdges(edges, settings, async ({ run }) => (await run('pagerank', ONE_ROUND)).statistics)

describe('separators', () => {
  const hub = [...times(3000, (i) => [0, i + 1]), ...times(3000, (i) => [i + 1, (7 * i) % 3000])]

  test("spread a hub's edges, which the baseline leaves on one worker", async () => {
    const spread = await statisticsOf(hub, { workers: 4 })
    const whole = await statisticsOf(hub, { workers: 4, strategy: 'vertex-centric' })
    expect(spread.hubs).toBe(1)
    expect(Math.max(...spread.workerEdges)).toBeLessThan((1.2 * 6000) / 4)
    expect(Math.max(...whole.workerEdges)).toBeGreaterThan(3000)
  })

  test.each([
    [{ degreeThreshold: 4 }, 4],
    [{ degreeThreshold: 0 }, 0],
    [{ degreeThreshold: 1000 }, 1000],
    [{ strategy: 'vertex-centric' }, undefined],
  ])('with %j send as many messages as the edges predict', async (settings, threshold) => {
    const edges = [...new Map(randomEdges(1, 200).map((edge) => [`${edge}`, edge])).values()]
    const isHub = (source) => edges.filter(([each]) => each === source).length > threshold
    const messages = edges
      .filter(([source, target]) => source % 4 !== target % 4)
      .map(([source, target]) => {
        if (threshold === undefined) return `${source} to ${target}`
        return isHub(source) ? `hub ${source} to ${target % 4}` : `${source % 4} to ${target}`
      })
    const { network } = await statisticsOf(edges, { ...settings, workers: 4, hash: hashOf('rank') })
    expect(network.messages).toBe(new Set(messages).size)
  })
})

describe('a hash', () => {
  const path = times(9, (i) => [i, i + 1])

  test('places the vertices', async () => {
    const hash = hashOf('Math.floor((rank * workers) / vertices)')
    const { workerEdges, network } = await statisticsOf(path, { workers: 2, hash })
    expect([workerEdges, network.messages]).toEqual([[5, 4], 1])
  })

  test.each([
    ['rank / 2', /whole number/],
    ['Math.floor(1000 * Math.random())', /always give the same answer/],
  ])('of %s is an error', async (expression, message) => {
    const settings = { hash: hashOf(expression) }
    await expect(statisticsOf(randomEdges(1), settings)).rejects.toThrow(message)
  })
})

test('without a number, the workers follow the size of the graph', async () => {
  await withEdges([[0, 1]], {}, async ({ store }) => {
    const job = createJob('wcc', {}, store)
    const reasonFor = (edges) =>
      graphslice.estimate({ ...store.graph, edges }, job, { team: new Team({ threads: 8 }) }).reason
    expect([1e3, 5e6, 1e9].map(reasonFor)).toEqual([
      'with 1 worker',
      'with 3 workers',
      'with 8 workers',
    ])
  })
})

test('saved slices are loaded again, unless they are damaged or of something else', async () => {
  const slices = newPath()
  const run = (seed, settings = {}) =>
    withEdges(randomEdges(seed), { slices, ...settings }, async ({ run }) => {
      const result = await run('pagerank')
      return [result.statistics.slicesWereSaved, valuesOf(result)]
    })
  const [, expected] = await run(1)
  expect(await run(1)).toEqual([true, expected])
  const part = join(slices, readdirSync(slices)[1])
  writeFileSync(
    part,
    readFileSync(part).map((byte, at) => (at === 400 ? byte ^ 1 : byte)),
  )
  expect(await run(1)).toEqual([false, expected])
  expect((await run(1, { hash: hashOf('rank') }))[0]).toBe(false)
  expect((await run(1, { degreeThreshold: 1 }))[0]).toBe(false)
  expect((await run(2, { degreeThreshold: 1 }))[0]).toBe(false)
})

test.each(times(8, (seed) => seed))('an edge list gives what its import does, %i', async (seed) => {
  const random = new Random(seed)
  const ids = times(300, (i) => [i, -i - 1, i * 2 ** 40 + 500][seed % 3])
  const edges = randomEdges(seed, 300).map((edge) => [
    ...edge.map((rank) => ids[rank]),
    ...(seed % 4 < 2 ? [] : [1 + random.below(9)]),
  ])
  const options = { directed: seed % 2 === 0, duplicates: ['min', 'sum', 'max'][seed % 3] }
  const file = newFile(`# a comment\n${linesOf(edges)}`, '.txt')
  const settings = settingsOf({ workers: 1 + (seed % 4), degreeThreshold: seed < 4 ? 2 : 16 })
  const sliced = await sliceEdgeList(await planEdgeList(file, options), settings)
  const subject = { engine: graphslice, createJob, settings: settingsOf({ workers: 1 }) }
  await withGraph(subject, { file, ...options }, async ({ run, store }) => {
    // Only a store's builder finds out how wide the weights are.
    const weights = store.graph.weights && { ...store.graph.weights, bytes: undefined }
    expect(sliced.store.graph).toEqual({ ...store.graph, weights, order: 'input' })
    for (const [name, given] of [['wcc'], ['cdlp'], ['sssp', { source: `${ids[0]}` }]])
      expect(valuesOf(await sliced.run(createJob(name, given ?? {}, sliced.store)))).toEqual(
        valuesOf(await run(name, given)),
      )
  }).finally(() => sliced.release())
})

test("a directed wcc's slices are saved too, from a store or an edge list", async () => {
  const edges = randomEdges(3).filter(([source, target]) => (source + target) % 4 === 0)
  const list = await planEdgeList(newFile(linesOf(edges), '.txt'), {})
  const outcomeOf = (result) => [result.statistics.slicesWereSaved, valuesOf(result)]
  const fromStore = (slices) =>
    withEdges(edges, { slices }, async ({ run }) => outcomeOf(await run('wcc')))
  async function fromList(slices) {
    const sliced = await sliceEdgeList(list, settingsOf({ slices }))
    const running = sliced.run(createJob('wcc', {}, sliced.store)).then(outcomeOf)
    return running.finally(() => sliced.release())
  }
  const [, expected] = await fromStore()
  for (const run of [fromStore, fromList]) {
    const slices = newPath()
    expect([await run(slices), await run(slices)]).toEqual([
      [false, expected],
      [true, expected],
    ])
  }
})

test('the default threshold rises where hubs would only add messages', async () => {
  // Every vertex has 100 edges, to each of 100 others. So one worker's messages to a target combine.
  const edges = times(400, (source) => times(100, (target) => [source, 400 + target])).flat()
  const chosen = await statisticsOf(edges, { workers: 2, degreeThreshold: undefined })
  const fixed = await statisticsOf(edges, { workers: 2, degreeThreshold: 64 })
  expect([chosen.hubs, chosen.network.messages, fixed.network.messages]).toEqual([0, 100, 400])
})

test('and stays below a degree at which hubs save them', async () => {
  const edges = times(100, (source) => times(400, (target) => [source, 100 + target])).flat()
  const { hubs, network } = await statisticsOf(edges, { workers: 2, degreeThreshold: undefined })
  expect([hubs, network.messages]).toEqual([100, 100])
})
