// Users' portable programs, from modules of their own.

import assert from 'node:assert/strict'
import { Random } from '@graphmill/runtime/internal'
import { DIRECTIONS } from '../engine.js'
import type { ProgramModule } from '../programs/load-program.js'
import type { VertexProgram } from '../programs/vertex-program.js'
import {
  assertValues,
  type ConformanceCase,
  type Subject,
  supports,
  withGraph,
  withModule,
} from './harness.js'
import { referenceRun, SOURCES, type WeightedEdge } from './reference-run.js'

const PROGRAMS = {
  'asynchronous, from several sources': `
    init: (v) => (v.isSource ? Infinity : -1), startsActive: (v) => v.isSource, along: Math.min,
    combine: 'max', apply: (a, b) => Math.max(a, b), asynchronous: true, result: (a) => 2 * a`,
  'in which only changed vertices send, each message once': `
    init: (v) => v.rank % 3, startsActive: (v) => v.rank % 4 === 0, send: (a, v) => a + v.inDegree,
    combine: 'sum', apply: (a, b, v, { round }) => (a + b * round) % 5, rounds: 6, selfLoops: false`,
  'with its own combiner, aggregates and halting': `
    init: (v) => 1 << (v.rank % 20), combine: (a, b) => a ^ b, identity: 0,
    apply: (a, b, v, { totals }) => (a | b) ^ (totals.grown & 1),
    aggregates: { grown: (a, v, before) => Number(a > before) },
    halt: ({ round, totals }) => round > 4 || totals.grown < 3`,
  'in which all vertices take part in every round': `
    init: (v) => v.outWeight, send: (a, v) => a / (1 + v.outDegree), along: (a, w) => a * w,
    combine: 'sum', apply: (a, b, v, { totals }) => b + totals.sum / 100 + v.rank,
    aggregates: { sum: (a) => a }, everyRound: true, rounds: 3`,
  'that takes the commonest message': `
    init: (v) => v.rank % 7, along: (a, w) => a - Math.floor(w / 2), combine: 'mode',
    apply: (a, b) => b, everyRound: true, rounds: 2`,
}

const SOUND = "init: () => 1, combine: 'sum', apply: (a) => a"
const MISTAKES: [string, RegExp][] = [
  [`${SOUND},\nsend() { throw new Error('no') }`, /program\.mjs, line 2: no$/],
  [`${SOUND},\n\nalong: (a) => a.b.c`, /program\.mjs, line 3: TypeError/],
  [`${SOUND}, apply(a, b) { a + b }`, /program\.mjs: apply returned NaN or nothing in round 1/],
  [`${SOUND}, startsActive() {}`, /program\.mjs.*startsActive returned nothing/],
  [`${SOUND}, aggregates: { a() {} }`, /program\.mjs: the aggregate a returned NaN/],
  [`${SOUND}, summary: () => ({ a: 1n })`, /program\.mjs: a summary must be/],
  [`${SOUND}, kind: 'integer', init: () => 0.5`, /program\.mjs: .*must be whole/],
  [`${SOUND}, along: () => 0 / 0`, /program\.mjs: along or combine returned NaN/],
  [`${SOUND}, init: (v) => Number(v.isSource)`, /program\.mjs.*Pass --source/],
  [`${SOUND}, kind: 'vertex', init: () => 0.5`, /program\.mjs: .*must be ranks/],
]

const withProgram = (settings: string, use: (module: ProgramModule) => Promise<void>) =>
  withModule(`export default { ${settings} }`, use)

/** Vertex 1 is a hub with a self-loop; the last vertices have no edges. */
function randomArcs(random: Random, vertices: number, directed: boolean): WeightedEdge[] {
  const weights = new Map<number, number>([[vertices + 1, 2]])
  for (let edge = 0; edge < 5 * vertices; edge++) {
    const ends = [edge % 2 ? 1 : random.below(vertices - 3), random.below(vertices - 3)]
    const [source, target] = edge % 4 === 1 ? ends.reverse() : ends
    const weight = random.below(40) / 8
    weights.set(source * vertices + target, weight)
    if (!directed) weights.set(target * vertices + source, weight)
  }
  return [...weights].map(([key, weight]) => [Math.floor(key / vertices), key % vertices, weight])
}

export function programCases(subject: Subject): ConformanceCase[] {
  async function compare(module: ProgramModule, seed: number, directed: boolean): Promise<void> {
    const vertices = 90
    const arcs = randomArcs(new Random(seed), vertices, directed)
    const isolated = Array.from({ length: vertices }, (_, id) => `${id}`)
    const graph = {
      edges: arcs.map((arc) => arc.join(' ')).join('\n'),
      isolated,
      directed,
      order: 'degree' as const,
    }
    await withGraph(subject, graph, async ({ store, prepared }) => {
      for (const direction of directed ? DIRECTIONS : (['out'] as const)) {
        const job = module.job(store.graph, { parameters: { direction }, sources: SOURCES })
        const expected = referenceRun(
          module.exports.default as VertexProgram,
          vertices,
          arcs,
          direction,
        )
        assertValues(await prepared.run(job), Object.fromEntries(expected.entries()), 1e-12)
      }
    })
  }

  // The commonest message cannot be combined on the way, so only engines that run cdlp can find it.
  const runnable = Object.entries(PROGRAMS).filter(
    ([, settings]) => !settings.includes("'mode'") || supports(subject, 'cdlp'),
  )
  const programs = runnable.map(([name, settings], seed) => ({
    name: `a user's program ${name}`,
    skipped: false,
    run: () =>
      withProgram(settings, async (module) => {
        for (const directed of [true, false]) await compare(module, seed, directed)
      }),
  }))
  const mistakes = () =>
    withGraph(subject, { edges: 'a b\nb a' }, async ({ store, prepared, run }) => {
      for (const [settings, message] of MISTAKES)
        await withProgram(settings, (module) =>
          assert.rejects(prepared.run(module.job(store.graph)), message),
        )
      assertValues(await run('bfs', { source: 'a' }), { a: 0, b: 1 })
    })
  return [
    ...programs,
    { name: "a mistake in a user's program points at its file", skipped: false, run: mistakes },
  ]
}
