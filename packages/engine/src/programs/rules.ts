// A vertex program as engines use it: checked, with its defaults filled in.

import { ProgramError } from '@graphmill/runtime'
import type { PortableTraits, Summary } from '../engine.js'
import {
  COMMON_RULES,
  COUNT,
  checkSettings,
  FLAG,
  FUNCTION,
  objectOf,
  type Presentation,
  presentationOf,
  type Rule,
} from './checks.js'
import { summarise } from './summary.js'
import type { Combiner, Vertex, VertexProgram } from './vertex-program.js'

export const COMBINERS = {
  sum: { combine: (a: number, b: number) => a + b, identity: 0 },
  min: { combine: (a: number, b: number) => Math.min(a, b), identity: Infinity },
  max: { combine: (a: number, b: number) => Math.max(a, b), identity: -Infinity },
  // Engines count these messages instead of folding them.
  mode: { combine: (a: number) => a, identity: Number.NaN },
}

const SETTINGS: Record<keyof VertexProgram, Rule> = {
  ...COMMON_RULES,
  init: FUNCTION,
  startsActive: FUNCTION,
  send: FUNCTION,
  along: FUNCTION,
  combine: [
    (value) => typeof value === 'function' || Object.hasOwn(COMBINERS, String(value)),
    `a function, or one of ${Object.keys(COMBINERS).join(', ')}`,
  ],
  identity: [(value) => typeof value === 'number' && !Number.isNaN(value), 'a number'],
  apply: FUNCTION,
  aggregates: objectOf(FUNCTION[0], 'of functions'),
  halt: FUNCTION,
  rounds: COUNT,
  selfLoops: FLAG,
  everyRound: FLAG,
  asynchronous: FLAG,
  result: FUNCTION,
}

type Hook<Name extends keyof VertexProgram> = NonNullable<VertexProgram[Name]>

function answered(answer: boolean | undefined, hook: string): boolean {
  if (answer === undefined)
    throw new ProgramError(`${hook} returned nothing. It must return true or false.`)
  return answer
}

export class Rules {
  readonly traits: PortableTraits
  readonly presentation: Presentation
  readonly init: Hook<'init'>
  readonly startsActive: Hook<'startsActive'>
  readonly send: Hook<'send'>
  readonly along: Hook<'along'> | undefined
  readonly combine: (a: number, b: number) => number
  /** As the program gave it, for engines that have a faster way with a built-in one. */
  readonly combiner: Combiner
  readonly identity: number
  readonly apply: Hook<'apply'>
  readonly result: Hook<'result'> | undefined
  readonly aggregates: [name: string, term: Hook<'aggregates'>[string]][]
  readonly everyRound: boolean
  readonly rounds: number
  /** What the hooks see. Engines advance it. */
  readonly run: { round: number; totals: Record<string, number> }

  constructor(private readonly program: VertexProgram) {
    checkSettings(program, SETTINGS, ['init', 'combine', 'apply'])
    const { combine, identity, startsActive, everyRound = false, rounds = Infinity } = program
    if ((typeof combine === 'function') !== (identity !== undefined))
      throw new ProgramError(
        'a combine function needs its identity, and a built-in combiner has its own.',
      )
    if (combine === 'mode' && !everyRound)
      throw new ProgramError("combine: 'mode' needs everyRound: true.")
    if (everyRound && startsActive)
      throw new ProgramError('with everyRound all vertices are active, so leave startsActive out.')
    const combiner = typeof combine === 'function' ? { combine, identity } : COMBINERS[combine]
    this.combine = combiner.combine
    this.combiner = combine
    this.identity = combiner.identity as number
    if (
      program.asynchronous &&
      combine !== 'mode' &&
      [1, 6].some((message) => this.combine(message, message) !== message)
    ) {
      throw new ProgramError(
        'an asynchronous program may hear a message twice, so its combiner must be like min or max. Leave asynchronous out.',
      )
    }
    this.init = program.init
    this.startsActive = startsActive
      ? (vertex) => answered(startsActive(vertex), 'startsActive')
      : () => true
    this.send = program.send ?? ((value) => value)
    this.along = program.along
    this.apply = program.apply
    this.result = program.result
    this.aggregates = Object.entries(program.aggregates ?? {})
    this.everyRound = everyRound
    this.rounds = rounds
    this.run = { round: 0, totals: Object.fromEntries(this.aggregates.map(([name]) => [name, 0])) }
    this.presentation = presentationOf(program)
    const hasAggregates = this.aggregates.length > 0
    // Whatever counts or watches the rounds needs them kept apart.
    const needsRounds =
      everyRound || hasAggregates || rounds < Infinity || program.halt !== undefined
    this.traits = {
      direction: program.direction ?? 'out',
      usesWeights: program.along !== undefined,
      isMode: combine === 'mode',
      skipsSelfLoops: program.selfLoops === false,
      isAsynchronous: program.asynchronous === true && !needsRounds,
      everyRound,
      hasAggregates,
    }
  }

  /** The functions that decide which compiled copy of a loop this program gets. */
  get hooks(): (object | undefined)[] {
    return [this.init, this.program.startsActive, this.send, this.along, this.combine, this.apply]
  }

  /** After `init`, which is round 0, or a round: whether the run is over. */
  isOver(anyActive: boolean): boolean {
    const { run, rounds, program } = this
    for (const [name] of this.aggregates)
      if (Number.isNaN(run.totals[name])) this.notANumber(`the aggregate ${name}`)
    const halts = run.round > 0 && program.halt !== undefined && answered(program.halt(run), 'halt')
    if (halts || run.round >= rounds) return true
    const endsByItself = this.everyRound && (program.halt !== undefined || rounds < Infinity)
    return !anyActive && !endsByItself
  }

  /** NaN is what a forgotten `return` becomes, and engines use it for "no message". */
  notANumber(hook: string): never {
    throw new ProgramError(
      `${hook} returned NaN or nothing${this.run.round > 0 ? ` in round ${this.run.round}` : ''}. It must return a number.`,
    )
  }

  /** `scan` visits all results, a piece at a time. Groups are counted in passes over `counters`. */
  summarise(
    vertices: number,
    scan: (visit: (values: Float64Array) => void) => void,
    counters: Uint32Array,
  ): Summary {
    return summarise(this.program, this.run, { vertices, scan, counters })
  }
}

/** Adds up an aggregate, moving `cursor` and with it `vertex`. Copied by `specialise`, once for each. */
export function sumLoop(
  term: Rules['aggregates'][number][1],
  cursor: { index: number; values: Float64Array; previous: Float64Array },
  vertex: Vertex,
) {
  return (from: number, to: number) => {
    const { values, previous } = cursor
    let sum = 0
    for (let i = from; i < to; i++) {
      cursor.index = i
      sum += term(values[i], vertex, previous[i])
    }
    return sum
  }
}
