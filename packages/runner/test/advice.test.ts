// The amount that a refusal names is enough, and so is any larger one, on a machine of any size.

import { ALGORITHM_NAMES, ALGORITHMS, defaultsOf } from '@graphmill/algorithms/internal'
import { withGraph } from '@graphmill/engine/conformance'
import { ligra } from '@graphmill/ligra'
import { chooseEngine, enginesFor } from '@graphmill/runner/internal'
import { Team } from '@graphmill/runtime'
import { affordableThreads, MIB } from '@graphmill/runtime/internal'
import fc from 'fast-check'
import { afterAll, expect, test } from 'vitest'

const RUNS = process.env.GRAPHMILL_TEST_THOROUGH ? 100 : 2
const one = new Team({ threads: 1 })
afterAll(() => one.close())

const sizes = fc.record({
  vertices: fc.integer({ min: 8, max: 23 }).map((scale) => 2 ** scale),
  degree: fc.constantFrom(1, 3, 16),
  hubShare: fc.constantFrom(0, 0.01, 1),
  directed: fc.boolean(),
  isWeighted: fc.boolean(),
})

/** One hub, among vertices of one degree. */
function graphOf(small, { vertices, degree, hubShare, directed, isWeighted }) {
  const max = Math.max(degree, Math.floor(hubShare * (vertices - 1)))
  const binOf = (count) => 32 - Math.clz32(count)
  const histogram = Array(binOf(max) + 1).fill(0)
  histogram[binOf(degree)] += vertices - 1
  histogram[binOf(max)]++
  const half = { count: vertices / 2, negative: 0 }
  return {
    ...small,
    vertices,
    edges: Math.ceil((degree * (vertices - 1) + max) / (directed ? 1 : 2)),
    directed,
    weights: isWeighted ? { min: 1, max: 9, bytes: 1 } : undefined,
    ids: { kind: 'integer', sides: [half, half] },
    degrees: { out: { max, histogram }, in: { max, histogram } },
  }
}

const onSmallStore = (use) =>
  withGraph({ engine: ligra, settings: { team: one } }, { edges: '1 2' }, ({ store }) => use(store))

/** Resolves to the offer, or to the refusal. The team is made as the command makes it. */
function ask(store, job, options, cores, mebibytes) {
  const memoryBytes = mebibytes * MIB
  const team = new Team({ threads: affordableThreads(cores, memoryBytes), mayShrink: true })
  const tender = { store, job, options, resources: { team, memoryBytes }, extraBytes: () => 0 }
  return chooseEngine(tender).catch((error) => error)
}

const adviceOf = ({ message }) => Number(/--memory (\d+)M or more/.exec(message)[1])

test.each(ALGORITHM_NAMES)('%s is accepted with the amount named, and with more', (algorithm) =>
  onSmallStore(async (small) => {
    const job = { algorithm, parameters: defaultsOf(ALGORITHMS[algorithm]) }
    const engines = ['auto', ...(await enginesFor(job)).map(({ name }) => name)]
    const cases = fc.record({
      size: sizes,
      cores: fc.constantFrom(2, 4, 16, 96),
      tooLittle: fc.integer({ min: 1, max: 100 }),
      additions: fc.array(fc.integer({ min: 1, max: 600 }), { minLength: 4, maxLength: 4 }),
    })
    const holds = async ({ size, cores, tooLittle, additions }) => {
      const store = Object.create(small, { graph: { value: graphOf(small.graph, size) } })
      for (const engine of engines) {
        const under = (mebibytes) => ask(store, job, { engine }, cores, mebibytes)
        const named = adviceOf(await under(tooLittle))
        // At 208M the second thread comes in.
        for (const cap of [named, Math.max(named, 208), ...additions.map((more) => named + more)]) {
          const answer = await under(cap)
          expect(answer.message, `${engine} under ${cap}M, after ${named}M`).toBeUndefined()
          expect(answer.memoryBytes).toBeLessThanOrEqual(cap * MIB)
        }
        expect(adviceOf(await under(named - 1)), engine).toBe(named)
      }
    }
    await fc.assert(fc.asyncProperty(cases, holds), { numRuns: RUNS, seed: 22 })
  }),
)

test('threads that were asked for are kept, and a refusal says that fewer would do', () =>
  onSmallStore(async (store) => {
    const job = { algorithm: 'leiden', parameters: defaultsOf(ALGORITHMS.leiden) }
    const resources = { team: new Team({ threads: 16 }), memoryBytes: 160 * MIB }
    const tender = { store, job, options: {}, resources, extraBytes: () => 0 }
    await expect(chooseEngine(tender)).rejects.toThrow('It would fit with --threads 2.')
  }))
