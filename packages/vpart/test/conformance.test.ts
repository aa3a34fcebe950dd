import { join } from 'node:path'
import { createJob, exampleJobs, verify } from '@graphmill/algorithms'
import { conformanceCases } from '@graphmill/engine/conformance'
import { Team } from '@graphmill/runtime'
import { createVpartEngine } from '@graphmill/vpart'
import { afterAll, describe, test } from 'vitest'
import { TINY } from './support.js'

const data = process.env.GRAPHMILL_TEST_DATA

const NOT_BY_SORTING = ['cdlp', 'kcore', 'triangles', 'lcc', 'cf']

describe.each([
  [2, { partitions: 1 }, [1, 2]],
  [3, { partitions: 3 }, [0, 3]],
  ...(process.env.GRAPHMILL_TEST_THOROUGH
    ? [
        [2, { strategy: 'sort-reduce' }, [1, 2]],
        [1, { partitions: 1 }, [0, 3]],
        [1, { partitions: 16 }, [0, 3]],
        [2, { partitions: 2 }, [0, 3]],
      ]
    : []),
])('vpart on %i threads with %j', (threads, setting, seeds) => {
  const team = new Team({ threads })
  afterAll(() => team.close())
  const engine = createVpartEngine(threads > 1 ? TINY : {})
  const isRefused = ({ algorithm }) => setting.strategy && NOT_BY_SORTING.includes(algorithm)
  const subject = {
    engine: { ...engine, supports: (job) => engine.supports(job) && !isRefused(job) },
    settings: { ...setting, team, durable: false },
    createJob,
    exampleJobs,
    verify,
    thinning: process.env.GRAPHMILL_TEST_THOROUGH ? 1 : 8,
    seeds:
      process.env.GRAPHMILL_TEST_THOROUGH || setting.partitions < 3 ? seeds : [seeds[threads % 2]],
    graphalytics:
      data && (process.env.GRAPHMILL_TEST_THOROUGH || threads === 3)
        ? join(data, 'graphalytics')
        : undefined,
  }
  for (const { name, skipped, run } of conformanceCases(subject)) test.skipIf(skipped)(name, run)
})

describe('vpart on demand', () => {
  const team = new Team({ threads: 2 })
  afterAll(() => team.close())
  const engine = createVpartEngine()
  const settings = { team, durable: false, strategy: 'on-demand', partitions: 4 }
  // A program that has no such way is left to the partitions.
  const prepare = async (store, given) => {
    const graphs = [given, { ...given, strategy: undefined }].map((each) =>
      engine.prepare(store, each),
    )
    const [onDemand, usual] = await Promise.all(graphs)
    return {
      run: (job, control) => (hasWay(store.graph, job) ? onDemand : usual).run(job, control),
      release: () => Promise.all([onDemand.release(), usual.release()]),
    }
  }
  function hasWay(graph, job) {
    try {
      return Boolean(engine.estimate(graph, job, settings))
    } catch (error) {
      return !/does not apply/.test(error.message)
    }
  }
  const names = ['bfs', 'sssp', 'wcc', 'scc', 'kcore', 'toposort', 'betweenness', 'closeness']
  const subject = {
    engine: {
      ...engine,
      prepare,
      supports: (job) => engine.supports(job) && (job.program || names.includes(job.algorithm)),
      estimate: (graph, job, given) =>
        engine.estimate(graph, job, hasWay(graph, job) ? given : { ...given, strategy: undefined }),
    },
    settings,
    createJob,
    exampleJobs,
    verify,
    thinning: process.env.GRAPHMILL_TEST_THOROUGH ? 1 : 8,
    seeds: process.env.GRAPHMILL_TEST_THOROUGH ? [0, 1, 2, 3] : [1],
  }
  for (const { name, skipped, run } of conformanceCases(subject)) test.skipIf(skipped)(name, run)
})
