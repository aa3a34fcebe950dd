// On psw and bishard, a sweep reads in proportion to what is active, and gives the same answers.

import { readFileSync } from 'node:fs'
import { createJob } from '@graphmill/algorithms'
import { createBishardEngine } from '@graphmill/bishard'
import { valuesOf, withGraph, withModule } from '@graphmill/engine/conformance'
import { createPswEngine } from '@graphmill/psw'
import { Random } from '@graphmill/runtime/internal'
import { describe, expect, test } from 'vitest'
import { teams } from './engines.js'
import { example } from './support.js'

const VERTICES = 12_000
const TUNING = { blockEdges: 64, chunkLoad: 512 }
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const PATH = times(VERTICES - 1, (i) => [i, i + 1, VERTICES - i])

/** A ring with short chords and self-loops, and a few long edges. */
function localEdges(seed) {
  const random = new Random(seed)
  const edges = times(VERTICES, (i) => [
    [i, (i + 1) % VERTICES],
    [i, (i + VERTICES - 20 + random.below(40)) % VERTICES],
    [i, random.below(20) === 0 ? random.below(VERTICES) : (i + 1) % VERTICES],
  ]).flat()
  return [...new Set(edges.map(String))].map((pair) => [
    ...pair.split(',').map(Number),
    1 + random.below(9),
  ])
}

const HOPS = (rounds) => `export default {
  rounds: ${rounds},
  init: (vertex) => (vertex.rank === 0 ? 0 : Infinity),
  startsActive: (vertex) => vertex.rank === 0,
  send: (hops) => hops + 1,
  combine: 'min',
  apply: (known, offered) => Math.min(known, offered),
}`

const TOKEN = (iterations) => `const token = {
  selective: true,
  iterations: ${iterations},
  update(v, run) {
    if (v.number !== run.iteration) return
    v.value = 1 + (v.in.count && v.in.value.get(0))
    v.out.value.fill(v.value)
    run.schedule(v.out.neighbour(0))
  },
}
export { token as psw, token as bishard }`

/** Any wrong read changes every hash that follows. If not `selective`, it keeps a schedule of its own. */
const WANDERING = (selective, writesBack) => `const wandering = {
  selective: ${selective},
  iterations: 8,
  edgeFields: { note: Int32Array, trail: { listOf: Uint8Array } },
  shared: { due: [Uint8Array, ${9 * VERTICES}] },
  update(v, run) {
    const { iteration, shared: { due } } = run
    if (iteration > 0 && due[iteration * ${VERTICES} + v.number] === 0) return
    let hash = v.value + v.rank + v.inDegree + v.outWeight
    for (const edges of [v.in, v.out]) for (let e = 0; e < edges.count; e++) {
      hash = (hash * 31 + edges.note.get(e) + edges.weight(e) + edges.trail.length(e)) % 9973
      if (iteration > 0) hash += edges.neighbour(e)
    }
    v.value = hash
    for (const edges of ${writesBack} ? [v.in, v.out] : [v.out]) for (let e = 0; e < edges.count; e++) {
      if ((hash + e) % 3 > 0) edges.note.set(e, hash + e)
      else edges.trail.push(e, 1)
      if (iteration === 0 ? v.number % 997 > 0 : (hash + e) % 4 === 0) continue
      due[(iteration + 1) * ${VERTICES} + edges.neighbour(e)] = 1
      run.schedule(edges.neighbour(e))
    }
  },
}
export { wandering as psw, wandering as bishard }`

describe.each([
  ['psw', createPswEngine(TUNING)],
  ['bishard', createBishardEngine(TUNING)],
])('%s', (name, engine) => {
  function withEdges(edges, partitions, use) {
    const subject = { engine, createJob, settings: { team: teams[1], partitions, durable: false } }
    const graph = { edges: edges.map((edge) => edge.join(' ')).join('\n'), order: 'input' }
    return withGraph(subject, graph, ({ store, prepared, run }) =>
      use(
        (text, options) =>
          withModule(text, (module) => prepared.run(module.job(store.graph, options))),
        run,
      ),
    )
  }

  test.each([
    ['a portable program', HOPS, (vertex) => (vertex <= 60 ? vertex : Infinity)],
    ['an update function', TOKEN, (vertex) => (vertex < 60 ? vertex + 1 : 0)],
  ])('with one active vertex, a round of %s moves a few blocks', (_, program, expected) =>
    withEdges(PATH, 2, async (runModule) => {
      const [few, more] = [await runModule(program(30)), await runModule(program(60))]
      expect(Object.values(valuesOf(more))).toEqual(times(VERTICES, expected))
      // An interval's values alone take 48,000 bytes.
      for (const bytes of ['bytesRead', 'bytesWritten'])
        expect((more.statistics.io[bytes] - few.statistics.io[bytes]) / 30).toBeLessThan(5000)
    }),
  )

  test("an asynchronous program's messages cross whole intervals in one sweep", () =>
    withEdges(PATH, 5, async (runModule) => {
      const text = readFileSync(example('widest-path.mjs'), 'utf8')
      const result = await runModule(text, { source: '0' })
      expect(result.iterations).toBeLessThan(2)
      expect(Object.values(valuesOf(result))).toEqual(
        times(VERTICES, (i) => (i === 0 ? Infinity : VERTICES + 1 - i)),
      )
    }))

  test('a search over groups and blocks that wake one by one finds the shortest paths', () => {
    const edges = localEdges(1)
    const distances = times(VERTICES, (i) => (i === 7000 ? 0 : Infinity))
    for (let changes = true; changes; ) {
      changes = false
      for (const [from, to, weight] of edges) {
        changes ||= distances[from] + weight < distances[to]
        distances[to] = Math.min(distances[to], distances[from] + weight)
      }
    }
    return withEdges(edges, 4, async (_, run) => {
      expect(Object.values(valuesOf(await run('sssp', { source: 7000 })))).toEqual(distances)
    })
  })

  test('updating only the scheduled vertices equals a sweep over all that passes the others by', () =>
    withEdges(localEdges(2), 4, async (runModule) => {
      const [sparse, whole] = [
        await runModule(WANDERING(true, name === 'psw')),
        await runModule(WANDERING(false, name === 'psw')),
      ]
      expect(valuesOf(sparse)).toEqual(valuesOf(whole))
      expect(sparse.statistics.io.bytesRead).toBeLessThan(whole.statistics.io.bytesRead / 2)
    }))
})
