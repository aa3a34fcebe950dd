// Holds every algorithm, and its verifier, to saying how far it is. A notable gain is always
// reported, so nothing here depends on time.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createJob, exampleJobs, verify } from '@graphmill/algorithms'
import { ALGORITHM_NAMES } from '@graphmill/algorithms/internal'
import { withGraph } from '@graphmill/engine/conformance'
import { createLigraEngine } from '@graphmill/ligra'
import { run } from '@graphmill/runner'
import { InputError, Team } from '@graphmill/runtime'
import { Random, ScratchFolder } from '@graphmill/runtime/internal'
import { afterAll, expect, test } from 'vitest'

const team = new Team({ threads: 1 })
const folder = new ScratchFolder()
afterAll(() => team.close().then(() => folder.remove()))

// Small pieces of work, as a large graph has.
const engine = createLigraEngine({ chunkWork: 16, serialBelow: 8 })
const subject = { engine, settings: { team, durable: false }, createJob }

/** These cannot know how much is left, and count their rounds. */
const OPEN_ENDED = ['local-cluster', 'sssp']

/** A ring with chords. Without the edges that lead back, it has no cycle. */
function edgesOf(isCyclic) {
  const random = new Random(1)
  const edges = Array.from({ length: 1200 }, (_, i) => {
    const from = i % 300
    return [from, (from + 1 + (i < 300 ? 0 : random.below(60))) % 300, 1 + random.below(5)]
  })
  return edges.filter(([from, to]) => isCyclic || from < to)
}

function expectToAdvance(reports, phase, hasTotal) {
  const own = reports.filter((report) => report.phase === phase)
  const done = own.map((report) => report.done)
  expect(done, phase).toEqual(done.toSorted((a, b) => a - b))
  expect(own.filter(({ done, total = Infinity }) => !(done >= 0 && done <= total))).toEqual([])
  const isOnItsWay = ({ done, total }) => done > 0 && (!hasTotal || total !== undefined)
  expect(own.some(isOnItsWay), `${phase} says how far it is`).toBe(true)
}

test.each(ALGORITHM_NAMES)('%s and its verifier show their progress', async (name) => {
  const on = (isCyclic, bipartite) => {
    const edges = edgesOf(isCyclic)
      .map((edge) => edge.join(' '))
      .join('\n')
    return withGraph(subject, { edges, bipartite }, async ({ store, prepared }) => {
      for (const [, options] of exampleJobs(0).filter(([each]) => each === name)) {
        const reports = []
        const control = { onProgress: (report) => reports.push(report) }
        const job = createJob(name, options, store)
        const result = await prepared.run(job, control)
        verify(job, result, control)
        expectToAdvance(reports, name, !OPEN_ENDED.includes(name))
        expectToAdvance(reports, 'verifying', true)
      }
    })
  }
  await on(name !== 'toposort', false).catch((error) =>
    error instanceof InputError ? on(true, true) : Promise.reject(error),
  )
})

test.each([
  ['has its steps counted', '', { done: 1, total: undefined }],
  ['may say how far it is', 'graph.beginStep(step, 3)', { done: 1, total: 3 }],
])("a user's ligra program %s", async (_, line, expected) => {
  const path = join(folder.path, `own-${line.length}.mjs`)
  writeFileSync(
    path,
    `export function ligra({ graph, VertexSubset, vertexMap }) {
      for (let step = 0; step < 3; step++) {
        ${line}
        vertexMap(graph, VertexSubset.all(graph), () => {})
      }
      return graph.array(Int32Array)
    }`,
  )
  const reports = []
  await run(edgesOf(true), path, { threads: 1, onProgress: (report) => reports.push(report) })
  expect(reports).toContainEqual({ phase: expect.stringMatching(/^own/), ...expected })
})

test('a verifier can be cancelled', async () => {
  const controller = new AbortController()
  const onProgress = ({ phase }) => phase === 'verifying' && controller.abort()
  const options = { threads: 1, verify: true, onProgress, signal: controller.signal }
  await expect(run(edgesOf(true), 'kcore', options)).rejects.toMatchObject({ code: 'cancelled' })
})
