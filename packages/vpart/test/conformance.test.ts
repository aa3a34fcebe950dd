import { join } from 'node:path'
import { createJob, verify } from '@graphmill/algorithms'
import { conformanceCases } from '@graphmill/engine/conformance'
import { Team } from '@graphmill/runtime'
import { createVpartEngine } from '@graphmill/vpart'
import { afterAll, describe, test } from 'vitest'
import { TINY } from './support.js'

const data = process.env.GRAPHMILL_TEST_DATA
const SETTINGS = [
  ...[1, 2, 3, 16].map((partitions) => ({ partitions })),
  { strategy: 'sort-reduce' },
]

describe.each([1, 2, 3])('vpart on %i threads', (threads) => {
  const team = new Team({ threads })
  afterAll(() => team.close())
  const engine = createVpartEngine(threads > 1 ? TINY : {})

  describe.each(SETTINGS)('with %j', (setting) => {
    const subject = {
      engine,
      settings: { ...setting, team, durable: false },
      createJob,
      verify,
      // Each setting meets three kinds of graph, and each number of threads all four.
      seeds: [threads + SETTINGS.indexOf(setting) - 1],
      graphalytics: data && join(data, 'graphalytics'),
    }
    for (const { name, skipped, run } of conformanceCases(subject)) test.skipIf(skipped)(name, run)
  })
})
