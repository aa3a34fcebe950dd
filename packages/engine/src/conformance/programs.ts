// Users' portable programs, from modules of their own.

import assert from 'node:assert/strict'
import { Random } from '@graphmill/runtime/internal'
import { DIRECTIONS } from '../engine.js'
import type { ProgramModule } from '../programs/load-program.js'
import type { RecordProgram } from '../programs/record-program.js'
import type { VertexProgram } from '../programs/vertex-program.js'
import {
  assertValues,
  type ConformanceCase,
  type Subject,
  supports,
  withGraph,
  withModule,
} from './harness.js'
import { referenceRecordRun } from './reference-records.js'
import { type PlainGraph, referenceRun, SOURCES, type WeightedEdge } from './reference-run.js'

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
  'that takes the h-index of messages that rise and fall': `
    init: (v) => (v.rank % 13) / 2, combine: 'h-index', everyRound: true, rounds: 6,
    apply: (a, b, v, { round }) => (v.rank % 17 === round ? (a + 3 * b) % 7 : round < 6 ? a : b)`,
  'that takes the commonest message': `
    init: (v) => v.rank % 7, along: (a, w) => a - Math.floor(w / 2), combine: 'mode',
    apply: (a, b) => b, everyRound: true, rounds: 2`,
}

/** They are in eighths, which add up exactly in any order. */
const RECORD_PROGRAMS = {
  'whose message has parts, of which some are left out': `
    values: { far: 'real', seen: 'set', odd: 'integer', waits: 'integer', isLate: 'boolean' },
    direction: 'both',
    init(v) { v.far = v.isSource ? 0 : Infinity; v.seen = v.rank % 9 ? 0n : 1n << BigInt(v.rank % 64); v.waits = v.rank % 4 },
    startsActive: (v) => v.rank % 5 !== 1,
    send: (v, { round }) => v.rank % 7 === round ? null :
      { far: v.far < Infinity ? v.far : null, seen: v.seen, odd: v.waits === 1 ? v.rank : null },
    combine: { far: 'min', seen: 'union', odd: (a, b) => a ^ b }, identity: { odd: 0 }, along: { far: (a, w) => a + w },
    apply(v, { far, seen, odd }, { totals, round, sizeOf }) {
      v.far = Math.min(v.far, far); v.seen |= seen; v.odd += odd
      if (v.waits > 0 && round % 2) v.waits--
      else if (v.waits > 0) v.stayActive()
      v.isLate ||= sizeOf(v.seen) < totals.fewest + round - 3
    },
    aggregates: { fewest: { min: (v, _, { sizeOf }) => sizeOf(v.seen) }, gain: { max: (v, before) => v.odd - before.odd } },
    halt: ({ round, totals }) => round > 2 && totals.gain < round * 16`,
  'in which all vertices add up their neighbours, one way and then the other': `
    values: { a: 'real', b: 'real' }, init(v) { v.a = v.outWeight },
    phases: {
      there: { rounds: 1, send: (v) => v.a, combine: 'sum', apply(v, sum) { v.b = sum } },
      back: { direction: 'in', rounds: 1, send: (v, { round }) => (v.rank === round - 1 ? null : v.b), combine: 'sum',
        apply(v, sum) { v.a = sum } },
    },
    next: ({ round }) => ['back', 'there', 'back', null][round - 1]`,
  'with phases that follow the edges in every way': `
    values: { sum: 'real', best: 'vertex', reach: 'set', steps: 'integer' }, columns: ['steps', 'sum', 'best', 'reach'],
    variables: { turn: 0 },
    phases: {
      weigh: { direction: 'simple', rounds: 1, send: (v) => (v.rank % 3 ? v.steps + 1 : null), along: (a, w) => a * w,
        combine: 'sum', apply(v, sum) { v.sum += sum } },
      spread: { direction: 'in', selfLoops: false, startsActive: (v, { totals }) => v.sum * 3 > totals.most,
        send: (v) => Math.max(v.best, v.rank), combine: 'max', apply(v, best) { v.best = Math.max(v.best, best) } },
      wait: { apply(v, _, { phaseRound }) { if (phaseRound < v.rank % 4) v.steps += 1 } },
      vote: { direction: 'both', everyRound: true, rounds: 2, along: { high: (a, w) => a * w },
        send: (v) => ({ common: v.steps ? v.steps % 5 : null, high: v.rank % 11, all: 1 }),
        combine: { common: 'mode', high: 'h-index', all: 'sum' },
        apply(v, { common, high, all }) { v.steps += (Number.isNaN(common) ? 9 : common) + high + (all % 2) } },
      mark: { direction: 'simple', rounds: 3, startsActive: (v) => v.isSource, send: (v) => v.reach | (1n << BigInt(v.rank % 64)),
        combine: 'union', apply(v, reach) { v.reach |= reach } },
      count: { rounds: 1, send: (v) => v.steps, combine: 'h-index', apply(v, h, { totals }) { v.steps += h + (totals.grown % 3) } },
    },
    aggregates: { most: { max: (v) => v.sum }, grown: (v, before) => v.steps - before.steps },
    next: ({ variables }) => ['spread', 'wait', 'vote', 'count', 'mark', 'weigh', 'spread', null][variables.turn++],
    finish(v, { round }) { v.sum += round }`,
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

const NAMED = "values: { a: 'integer' }, send: (v) => v.a, combine: 'sum', apply() {}"
const PHASED = "values: { a: 'real' }, variables: { k: 0 }, phases: { one: { apply() {} } }"
const RECORD_MISTAKES: [string, RegExp][] = [
  [
    `${NAMED},\napply(v) { v.b = 1 }`,
    /program\.mjs, line 2: a vertex has no value "b"\. It has a\./,
  ],
  [`${NAMED}, send: (v) => v.A`, /has no value "A"/],
  [`${NAMED}, apply(v) { v.a = 0.5 }`, /line 1: a must be a whole number, not 0\.5/],
  [`${NAMED}, send(v) { return v.a++ }`, /only init, apply and finish may change a vertex/],
  [`${NAMED}, send() {}`, /send returned undefined in round 1\. It must be a number, or null/],
  [`${NAMED}, combine: { x: 'sum', y: 'min' }, send: () => ({ x: 1 })`, /undefined as the part y/],
  [`${NAMED}, combine: 'union', send: () => -1n`, /send returned -1n.*64 bits/],
  [`${NAMED}, values: { a: 'real', b: 'vertex' }, init(v) { v.b = 2 }`, /must be ranks/],
  [`${PHASED}, next: () => 'two'`, /next returned "two" after the phase one/],
  [`${PHASED}, next({ variables }) { variables.K = 1 }`, /next set K, which is not among/],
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

function withRandomGraph(
  subject: Subject,
  seed: number,
  directed: boolean,
  use: (opened: Parameters<Parameters<typeof withGraph>[2]>[0], plain: PlainGraph) => Promise<void>,
) {
  const count = 90
  const arcs = randomArcs(new Random(seed), count, directed)
  const isolated = Array.from({ length: count }, (_, id) => `${id}`)
  const edges = arcs.map((arc) => arc.join(' ')).join('\n')
  return withGraph(subject, { edges, isolated, directed, order: 'degree' }, (opened) =>
    use(opened, { count, arcs, directed }),
  )
}

export function programCases(subject: Subject): ConformanceCase[] {
  const compare = (module: ProgramModule, seed: number, directed: boolean) =>
    withRandomGraph(subject, seed, directed, async ({ store, prepared }, plain) => {
      for (const direction of directed
        ? ([...DIRECTIONS, 'simple'] as const)
        : (['out'] as const)) {
        const job = module.job(store.graph, { parameters: { direction }, sources: SOURCES })
        const expected = referenceRun(module.exports.default as VertexProgram, plain, direction)
        assertValues(await prepared.run(job), Object.fromEntries(expected.entries()), 1e-12)
      }
    })
  const compareRecords = (module: ProgramModule, seed: number, directed: boolean) =>
    withRandomGraph(subject, seed, directed, async ({ store, prepared }, plain) => {
      const { columns } = await prepared.run(module.job(store.graph, { sources: SOURCES }))
      const expected = referenceRecordRun(module.exports.default as RecordProgram, plain)
      assert.deepEqual(
        columns.map(({ name }) => name),
        Object.keys(expected),
      )
      for (const { name, at } of columns)
        for (const [rank, value] of expected[name].entries())
          assert.ok(at(rank) === value, `vertex ${rank} has ${name} ${at(rank)}, not ${value}`)
    })

  const casesOf = (all: Record<string, string>, check: typeof compare) =>
    Object.entries(all)
      // An engine may be set up so that it cannot tally, and then does not run cdlp either.
      .filter(([, settings]) => !/'(mode|h-index)'/.test(settings) || supports(subject, 'cdlp'))
      .map(([name, settings], seed) => ({
        name: `a user's program ${name}`,
        skipped: false,
        run: () =>
          withProgram(settings, async (module) => {
            for (const directed of [true, false]) await check(module, seed, directed)
          }),
      }))
  const programs = [...casesOf(PROGRAMS, compare), ...casesOf(RECORD_PROGRAMS, compareRecords)]
  const mistakes = () =>
    withGraph(subject, { edges: 'a b\nb a' }, async ({ store, prepared, run }) => {
      for (const [settings, message] of [...MISTAKES, ...RECORD_MISTAKES])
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
