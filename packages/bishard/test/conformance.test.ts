import { join } from 'node:path'
import { createJob, verify } from '@graphmill/algorithms'
import { createBishardEngine } from '@graphmill/bishard'
import { conformanceCases, updateCases } from '@graphmill/engine/conformance'
import { Team } from '@graphmill/runtime'
import { afterAll, describe, test } from 'vitest'

const data = process.env.GRAPHMILL_TEST_DATA

describe.each([1, 2, 3])('bishard on %i threads', (threads) => {
  const team = new Team({ threads })
  afterAll(() => team.close())
  // Pieces so small that these graphs have several of them.
  const engine = createBishardEngine(threads > 1 ? { blockEdges: 200, chunkLoad: 300 } : {})

  describe.each([1, 2, 3, 16])('with %i partitions', (partitions) => {
    const settings = { team, partitions, durable: false }
    const subject = {
      engine,
      settings,
      createJob,
      verify,
      // Each number of partitions meets three kinds of graph, and each number of threads all four.
      seeds: [threads + [1, 2, 3, 16].indexOf(partitions) - 1],
      graphalytics: data && join(data, 'graphalytics'),
    }
    const cases = [...conformanceCases(subject), ...updateCases(subject, { sharesEdges: false })]
    for (const { name, skipped, run } of cases) test.skipIf(skipped)(name, run)
  })
})
