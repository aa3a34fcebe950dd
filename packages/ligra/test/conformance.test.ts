import { join } from 'node:path'
import { createJob, exampleJobs, verify } from '@graphmill/algorithms'
import { ALGORITHMS } from '@graphmill/algorithms/internal'
import { conformanceCases } from '@graphmill/engine/conformance'
import { createLigraEngine } from '@graphmill/ligra'
import { Team } from '@graphmill/runtime'
import { afterAll, describe, test } from 'vitest'
import { EAGER } from './support.js'

const isThorough = process.env.GRAPHMILL_TEST_THOROUGH
const data = process.env.GRAPHMILL_TEST_DATA

/** The other settings change the traversals, which these use the most. */
const TRAVERSING = ['bfs', 'sssp', 'pagerank', 'wcc', 'cdlp']

/** The property tests have these codecs and traversals too. */
const FURTHER = [
  [3, 'eager', [0], EAGER],
  [1, 'as shipped', [0], {}],
  [1, 'eager, in nibbles', [3], EAGER, 'nibble'],
  [2, 'always dense, in runs', [2], { ...EAGER, traversal: 'dense' }, 'byte-rle'],
  [3, 'always routed', [0, 3], { ...EAGER, traversal: 'routed' }],
  [3, 'always sparse', [1], { ...EAGER, serialBelow: 0, traversal: 'sparse' }],
  [2, 'always dense-forward', [2], { ...EAGER, traversal: 'dense-forward' }],
  [3, 'always by owner, in bytes', [1], { ...EAGER, traversal: 'by-owner' }, 'byte'],
]

describe.each([
  [2, 'as shipped', [1, 2], {}],
  [2, 'eager, in JavaScript', [0, 3], { ...EAGER, compiled: false }],
  [1, 'portable versions', [2], { ...EAGER, portable: true }],
  ...(isThorough ? FURTHER : []),
])('ligra on %i threads, %s', (threads, title, seeds, tuning, codec = 'raw') => {
  const team = new Team({ threads })
  afterAll(() => team.close())
  const isUsual = title === 'as shipped' && threads === 2
  const graphalytics = data && (isThorough || isUsual) ? join(data, 'graphalytics') : undefined
  const subject = {
    engine: createLigraEngine(tuning),
    settings: { team, codec },
    createJob,
    exampleJobs: (source) =>
      exampleJobs(source).filter(
        ([name]) =>
          isThorough ||
          title === 'as shipped' ||
          (tuning.portable ? ALGORITHMS[name].portable : TRAVERSING.includes(name)),
      ),
    verify,
    thinning: isThorough ? 1 : isUsual ? 2 : 3,
    seeds: isThorough ? undefined : seeds,
    graphalytics,
  }
  for (const { name, skipped, run } of conformanceCases(subject)) test.skipIf(skipped)(name, run)
})
