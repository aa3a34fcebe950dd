import { join } from 'node:path'
import { createJob, exampleJobs, verify } from '@graphmill/algorithms'
import { conformanceCases } from '@graphmill/engine/conformance'
import { graphslice } from '@graphmill/graphslice'
import { Team } from '@graphmill/runtime'
import { afterAll, describe, test } from 'vitest'

const data = process.env.GRAPHMILL_TEST_DATA
const SETTINGS = [
  { workers: 1 },
  { workers: 2, degreeThreshold: 0 },
  { workers: 3, degreeThreshold: 3 },
  ...(process.env.GRAPHMILL_TEST_THOROUGH
    ? [
        { workers: 2, strategy: 'vertex-centric' },
        { workers: 2 },
        { workers: 3, strategy: 'vertex-centric' },
        { workers: 8 },
      ]
    : []),
]

describe.each(SETTINGS)('graphslice with %j', (setting) => {
  const team = new Team({ threads: setting.workers })
  afterAll(() => team.close())
  const subject = {
    engine: graphslice,
    settings: { ...setting, team, durable: false },
    createJob,
    exampleJobs,
    verify,
    thinning: process.env.GRAPHMILL_TEST_THOROUGH ? 1 : 7,
    seeds: (process.env.GRAPHMILL_TEST_THOROUGH ? [0, 3] : [0]).map(
      (seed) => seed + SETTINGS.indexOf(setting),
    ),
    graphalytics:
      data && (process.env.GRAPHMILL_TEST_THOROUGH || setting.degreeThreshold === 0)
        ? join(data, 'graphalytics')
        : undefined,
  }
  for (const { name, skipped, run } of conformanceCases(subject)) test.skipIf(skipped)(name, run)
})
