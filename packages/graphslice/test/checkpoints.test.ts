import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { ProgramModule } from '@graphmill/engine'
import { valuesOf } from '@graphmill/engine/conformance'
import { expect, test } from 'vitest'
import { graphslice as busy } from './busy-program.mjs'
import { outcomeOf, simulate } from './pregel.js'
import { graphslice as records } from './record-program.mjs'
import { newPath, randomEdges, times, withEdges } from './support.js'

const EDGES = [...randomEdges(1), ...times(12, (i) => [39 + i, 40 + i])]
const newest = (folder) =>
  join(
    folder,
    readdirSync(folder)
      .sort((a, b) => a.split('-')[1] - b.split('-')[1])
      .at(-1),
  )

const runOn = (edges, settings, algorithm, options) =>
  withEdges(edges, settings, async ({ run }) => {
    const result = await run(algorithm, options)
    const { iterations, summary, notes, statistics } = result
    const answer = { values: valuesOf(result), iterations, summary }
    return { answer, notes, from: statistics.resumedFrom }
  })

test.each([
  ['pagerank', { iterations: 7 }],
  ['bfs', { source: '0' }],
  ['wcc', {}],
  ['cdlp', { iterations: 5 }],
])('%s resumes to the answer of an undisturbed run', async (algorithm, options) => {
  const checkpoint = { folder: newPath(), every: 2, resume: true }
  const whole = await runOn(EDGES, { checkpoint }, algorithm, options)
  const resumed = await runOn(EDGES, { checkpoint }, algorithm, options)
  expect([whole.from, resumed.from > 0]).toEqual([0, true])
  expect(resumed.answer).toEqual(whole.answer)
  expect(readdirSync(checkpoint.folder)).toHaveLength(2)
})

test.each([
  ...[2, 3, 5].map((every) => ['busy', every, busy]),
  ...[2, 3].map((every) => ['record', every, records]),
])(
  'the changed graph and the mail of the %s program come back, every %i',
  async (name, every, program) => {
    const module = await ProgramModule.load(
      fileURLToPath(new URL(`./${name}-program.mjs`, import.meta.url)),
    )
    const parameters = { changes: true, combines: every === 3 }
    const checkpoint = { folder: newPath(), every, resume: true }
    await withEdges(EDGES, { checkpoint }, async ({ runModule, store }) => {
      await runModule(module, { parameters })
      const result = await runModule(module, { parameters })
      expect(result.statistics.resumedFrom).toBe(8 - (8 % every))
      expect(outcomeOf(result)).toEqual(
        simulate(program({ parameters, graph: store.graph }), EDGES, true),
      )
    })
  },
)

const flip = (path) =>
  writeFileSync(
    path,
    readFileSync(path).map((byte, at) => (at === 40 ? byte ^ 4 : byte)),
  )

test.each([
  ['a flipped bit', 'part-1', flip],
  ['a short part', 'part-2', (path) => truncateSync(path, 100)],
  ['a lost part', 'part-0', rmSync],
  ['a damaged manifest', 'manifest', flip],
])('after %s, the one before is taken', async (_, name, damage) => {
  const checkpoint = { folder: newPath(), every: 2, resume: true }
  const whole = await runOn(EDGES, { checkpoint }, 'pagerank', { iterations: 7 })
  damage(join(newest(checkpoint.folder), name))
  expect(await runOn(EDGES, { checkpoint }, 'pagerank', { iterations: 7 })).toEqual({
    answer: whole.answer,
    from: 4,
    notes: [expect.stringMatching(/round-6-.* is damaged, so the run resumed from round 4/)],
  })
})

test('one from another graph, job or number of workers is refused, and kept', async () => {
  const checkpoint = { folder: newPath(), every: 2, resume: true }
  await runOn(EDGES, { checkpoint }, 'pagerank', { iterations: 7 })
  const before = readdirSync(checkpoint.folder)
  const turned = EDGES.map(([source, target]) => [target, source])
  for (const [edges, workers, damping, aspect] of [
    [turned, 3, 0.85, 'graph'],
    [EDGES, 3, 0.8, 'job'],
    [EDGES, 2, 0.85, 'engine'],
  ])
    await expect(
      runOn(edges, { checkpoint, workers }, 'pagerank', { iterations: 7, damping }),
    ).rejects.toThrow(`is from another ${aspect}`)
  expect(readdirSync(checkpoint.folder)).toEqual(before)
})
