// What the `Engine` interface promises besides right answers.

import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { CancelledError, type Progress, ResourceError, UsageError } from '@graphmill/runtime'
import { MIB } from '@graphmill/runtime/internal'
import {
  assertValues,
  type ConformanceCase,
  type Session,
  type Subject,
  valuesOf,
  withGraph,
} from './harness.js'

const RING = { edges: 'a b\nb c\nc a' }
const EVEN = { a: 1 / 3, b: 1 / 3, c: 1 / 3 }

export function behaviourCases(subject: Subject): ConformanceCase[] {
  const { engine, settings } = subject
  const cases: Record<string, (session: Session) => Promise<void>> = {
    async 'results outlive later jobs, even overlapping ones'({ run }) {
      const results = await Promise.all(['a', 'b'].map((source) => run('bfs', { source })))
      assertValues(await run('pagerank'), EVEN)
      assert.deepEqual(results.map(valuesOf), [
        { a: 0, b: 1, c: 2 },
        { a: 2, b: 0, c: 1 },
      ])
    },

    async 'a run reports its rounds and times'({ run }) {
      const { iterations, seconds } = await run('pagerank', { iterations: 7 })
      assert.equal(iterations, 7)
      assert.ok(seconds.compute > 0 && seconds.prepare >= 0)
    },

    async 'a run leaves the graph as it was'({ run, store }) {
      const contents = () =>
        Object.values(store.handle.files).map((file) => readFileSync(file.path))
      const before = contents()
      await run('wcc')
      assert.deepEqual(contents(), before)
    },

    async 'a run reports progress, obeys a signal, and leaves the graph usable'({ run }) {
      const controller = new AbortController()
      const onProgress = ({ phase }: Progress) => phase === 'pagerank' && controller.abort()
      const control = { signal: controller.signal, onProgress }
      await assert.rejects(run('pagerank', { iterations: 1e9 }, control), CancelledError)
      await assert.rejects(run('wcc', {}, control), CancelledError)
      assertValues(await run('pagerank'), EVEN)
    },

    async 'an unknown algorithm is refused'({ prepared }) {
      const job = { algorithm: 'constructor', parameters: {} }
      assert.equal(engine.supports(job), false)
      await assert.rejects(prepared.run(job), UsageError)
    },

    async 'a released graph is refused'({ prepared, run }) {
      await prepared.release()
      await assert.rejects(run('wcc'), UsageError)
    },

    async 'a job runs within its estimate, and is refused with too little memory'({ store }) {
      const job = subject.createJob('pagerank', {}, store)
      const runWith = async (memoryBytes: number) => {
        const prepared = await engine.prepare(store, { ...settings, memoryBytes })
        try {
          assertValues(await prepared.run(job), EVEN)
        } finally {
          await prepared.release()
        }
      }
      await runWith(engine.estimate(store.graph, job, settings).memoryBytes)
      await assert.rejects(runWith(MIB), ResourceError)
    },
  }
  return Object.entries(cases).map(([name, check]) => ({
    name,
    skipped: false,
    run: () => withGraph(subject, RING, check),
  }))
}
