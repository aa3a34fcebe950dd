import { join } from 'node:path'
import { createJob, exampleJobs, verify } from '@graphmill/algorithms'
import { createBishardEngine } from '@graphmill/bishard'
import { conformanceCases, updateCases } from '@graphmill/engine/conformance'
import { Team } from '@graphmill/runtime'
import { afterAll, describe, test } from 'vitest'

const data = process.env.GRAPHMILL_TEST_DATA

describe.each([
  [3, 5, [0, 3]],
  ...(process.env.GRAPHMILL_TEST_THOROUGH
    ? [
        [1, 1, [1, 2]],
        [2, 2, [0, 3]],
        [3, 3, [0, 3]],
        [2, 16, [1]],
        [1, 16, [2]],
      ]
    : []),
])('bishard on %i threads with %i partitions', (threads, partitions, seeds) => {
  const team = new Team({ threads })
  afterAll(() => team.close())
  const subject = {
    // Pieces so small that these graphs have several of them.
    engine: createBishardEngine(threads > 1 ? { blockEdges: 200, chunkLoad: 300 } : {}),
    settings: { team, partitions, durable: false },
    createJob,
    exampleJobs,
    verify,
    thinning: process.env.GRAPHMILL_TEST_THOROUGH ? 1 : 7,
    seeds,
    graphalytics:
      data && (process.env.GRAPHMILL_TEST_THOROUGH || threads > 1)
        ? join(data, 'graphalytics')
        : undefined,
  }
  const cases = [...conformanceCases(subject), ...updateCases(subject, { sharesEdges: false })]
  for (const { name, skipped, run } of cases) test.skipIf(skipped)(name, run)
})
