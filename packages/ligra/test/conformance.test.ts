import { join } from 'node:path'
import { createJob, verify } from '@graphmill/algorithms'
import { conformanceCases } from '@graphmill/engine/conformance'
import { createLigraEngine } from '@graphmill/ligra'
import { Team } from '@graphmill/runtime'
import { afterAll, describe, test } from 'vitest'
import { EAGER } from './support.js'

const data = process.env.GRAPHMILL_TEST_DATA

describe.each([
  [1, 'as shipped', {}],
  [2, 'as shipped', {}],
  [1, 'eager, in nibbles', EAGER, 'nibble'],
  [2, 'eager', EAGER],
  [2, 'portable versions', { ...EAGER, portable: true }],
  [3, 'always sparse', { ...EAGER, serialBelow: 0, traversal: 'sparse' }],
  [2, 'always dense, in runs', { ...EAGER, traversal: 'dense' }, 'byte-rle'],
  [3, 'always routed', { ...EAGER, traversal: 'routed' }],
  [2, 'always dense-forward', { ...EAGER, traversal: 'dense-forward' }],
  [3, 'always by owner, in bytes', { ...EAGER, traversal: 'by-owner' }, 'byte'],
])('ligra on %i threads, %s', (threads, _, tuning, codec = 'raw') => {
  const team = new Team({ threads })
  afterAll(() => team.close())
  const graphalytics = data && join(data, 'graphalytics')
  const subject = {
    engine: createLigraEngine(tuning),
    settings: { team, codec },
    createJob,
    verify,
    seeds: tuning.traversal || threads !== 2 || codec !== 'raw' ? [1, 2] : undefined,
    graphalytics,
  }
  for (const { name, skipped, run } of conformanceCases(subject)) test.skipIf(skipped)(name, run)
})
