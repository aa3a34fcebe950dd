import { join } from 'node:path'
import { createJob, verify } from '@graphmill/algorithms'
import { conformanceCases, updateCases } from '@graphmill/engine/conformance'
import { createPswEngine } from '@graphmill/psw'
import { Team } from '@graphmill/runtime'
import { afterAll, describe, test } from 'vitest'

const data = process.env.GRAPHMILL_TEST_DATA

describe.each([1, 2, 3])('psw on %i threads', (threads) => {
  const team = new Team({ threads })
  afterAll(() => team.close())
  // Pieces so small that these graphs have several of them.
  const engine = createPswEngine(threads > 1 ? { blockEdges: 200, chunkLoad: 300 } : {})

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
    const cases = [...conformanceCases(subject), ...updateCases(subject, { sharesEdges: true })]
    for (const { name, skipped, run } of cases) test.skipIf(skipped)(name, run)
  })
})
