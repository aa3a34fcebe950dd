import { ProgramModule } from '@graphmill/engine'
import { withModule } from '@graphmill/engine/conformance'
import {
  ModeCounter,
  missingSource,
  ownTraits,
  tallyFor,
  UPDATE_API,
} from '@graphmill/engine/internal'
import { ProgramError, UsageError } from '@graphmill/runtime'
import { Arena, messageOf, spell } from '@graphmill/runtime/internal'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'

const GRAPH = { vertices: 3 }
const PSW = { name: 'psw', api: UPDATE_API }
const KNOWN = [{ name: 'ligra' }, PSW, { name: 'bishard', api: UPDATE_API }]
const jobOf = (text, parameters) =>
  withModule(text, async ({ url }) =>
    (await ProgramModule.load(url, KNOWN)).job(GRAPH, { parameters }),
  )
const SOUND = "init: () => 0, combine: 'sum', apply: (a) => a"

test.each([
  ['export const helper = 1', /exports no program/],
  ['export function helper() {}', /exports no program.* named ligra, psw or bishard\./],
  ["export default { init: () => 0, combine: 'sum' }", /lacks apply/],
  [`export default { ${SOUND}, combiner: 'min' }`, /no "combiner". It can have: .*combine/],
  [`export default { ${SOUND}, combine: 'mean' }`, /combine must be a function, or one of sum/],
  [`export default { ${SOUND}, combine: Math.min }`, /needs its identity/],
  [`export default { ${SOUND}, combine: 'mode' }`, /needs everyRound/],
  [`export default { ${SOUND}, direction: 'up' }`, /direction must be one of out, in, both/],
  [`export default async () => ({ ${SOUND} })`, /returns one at once/],
  ['export default () => {\nreturn missing }', /line 2: ReferenceError/],
  [`export default { ${SOUND}, asynchronous: true }`, /may hear a message twice/],
  ['export default {\na: 1\nb: 2 }', /line 3: SyntaxError/],
  ['export const psw = { iterations: 1, async update() {} }', /not an async one/],
  ['export const psw = { iterations: 1 }', /lacks update/],
  ['export const psw = { update() {} }', /never end/],
  ['export const psw = { update() {}, iterations: 1, edgeFields: { a: Array } }', /array types/],
  [
    'export const bishard = { update() {}, iterations: 1, vertexFields: { rank: Int8Array } }',
    /"rank" is taken/,
  ],
])('a malformed program is refused before it runs: %s', async (text, message) => {
  const error = await jobOf(text).catch((caught) => caught)
  expect(error).toBeInstanceOf(ProgramError)
  expect(error.message).toMatch(/program\.mjs[:,]/)
  expect(error.message).toMatch(message)
})

describe('a module that is loaded with no list of engines', () => {
  const TEXT = `export function helper() { throw new Error('called') }
    export const psw = () => ({ update() {}, selective: true, direction: 'in' })`

  test('gives an engine the traits of its own export, and no other is called', () =>
    withModule(TEXT, async (module) => {
      const job = module.job(GRAPH)
      expect(ownTraits(job, GRAPH, PSW)).toMatchObject({ isSelective: true, direction: 'in' })
      expect(ownTraits(job, GRAPH, { ...PSW, name: 'bishard' })).toBeUndefined()
    }))

  test('has a malformed export refused by its engine', () =>
    withModule('export const psw = { iterations: 1 }', async (module) => {
      expect(() => ownTraits(module.job(GRAPH), GRAPH, PSW)).toThrow(/program\.mjs: .*lacks update/)
    }))
})

test('an option that a program error names is still data once the module is blamed', () =>
  withModule('export default {}', async (module) => {
    expect.assertions(1)
    try {
      module.blamed(missingSource)
    } catch (error) {
      expect(spell(messageOf(error), ({ option }) => `<${option}>`)).toMatch(/Pass <source>\.$/)
    }
  }))

describe('parameters', () => {
  const DECLARING = `export const parameters = { hops: 2, label: 'a' }
    export default ({ parameters }) => ({ ${SOUND}, direction: parameters.hops > 2 ? 'in' : 'out' })`

  test('reach the program, with their defaults and in their types', async () => {
    const { parameters, offers } = await jobOf(DECLARING, { label: 7 })
    expect([parameters, offers.portable.direction]).toEqual([{ hops: 2, label: '7' }, 'out'])
    expect((await jobOf(DECLARING, { hops: 3 })).offers.portable.direction).toBe('in')
  })

  test('--direction works on any program', async () => {
    expect((await jobOf(DECLARING, { direction: 'both' })).offers.portable.direction).toBe('both')
  })

  test.each([
    [DECLARING, { hosp: 3 }],
    ['export const parameters = {}\nexport function ligra() {}', { direction: 'in' }],
    [DECLARING, { hops: 'many' }],
    [`export default { ${SOUND} }`, { hops: 3 }],
  ])('one that would be lost is refused', (text, parameters) =>
    expect(jobOf(text, parameters)).rejects.toThrow(UsageError),
  )
})

test('the commonest number is found, however small the table', () => {
  const counter = new ModeCounter(new Arena(new ArrayBuffer(ModeCounter.bytesFor(1))), 1)
  const numbers = fc.array(
    fc.oneof(
      fc.nat(300),
      fc.double({ noNaN: true }).map((x) => x + 0),
    ),
    { minLength: 1, maxLength: 400, size: 'max' },
  )
  const property = fc.property(numbers, (all) => {
    for (counter.begin(all.length); counter.nextPass(); ) for (const each of all) counter.add(each)
    const votes = new Map(
      all.map((number) => [number, all.filter((other) => other === number).length]),
    )
    const most = Math.max(...votes.values())
    expect(counter.result).toBe(Math.min(...all.filter((number) => votes.get(number) === most)))
  })
  fc.assert(property, { seed: 4 })
})

test('the h-index is found, also beyond the counters of one pass', () => {
  const tally = tallyFor({ tally: 'h-index' })
  const few = fc.array(fc.oneof(fc.nat(40), fc.double()), { maxLength: 60 })
  const many = fc
    .nat(40_000)
    .map((most) => Array.from({ length: 30_000 }, (_, i) => (i * 7919) % (most + 1)))
  const property = fc.property(fc.oneof({ weight: 15, arbitrary: few }, many), (all) => {
    for (tally.begin(all.length); tally.nextPass(); )
      tally.addAll(Float64Array.from(all), 0, all.length)
    const sorted = all.filter((each) => each >= 0).sort((a, b) => b - a || 0)
    expect(tally.result).toBe(sorted.filter((each, index) => each >= index + 1).length)
  })
  fc.assert(property, { seed: 4 })
})
