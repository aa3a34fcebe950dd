// A portable program of either form as engines use it: checked, with its defaults filled in.

import type { ResultColumn } from '@graphmill/graph-io/internal'
import { ProgramError } from '@graphmill/runtime'
import { attributeBytes } from '@graphmill/shard-format/internal'
import type { PortableTraits, Summary } from '../engine.js'
import { type Channel, Channels, COMBINERS, type Part, partsOf } from './channels.js'
import { type Presentation, presentationOf } from './checks.js'
import { type Field, fieldsOf } from './fields.js'
import { checkPortable, hasRecords, type REDUCTIONS } from './portable-settings.js'
import type { Phase, RecordProgram } from './record-program.js'
import { summarise } from './summary.js'
import type { VertexProgram } from './vertex-program.js'

export type PortableProgram = VertexProgram | RecordProgram

/** A program without phases has one, with no name and no limit of its own. */
export interface PhaseRules {
  name: string
  settings: Phase | VertexProgram
  everyRound: boolean
  rounds: number
  parts: Part[]
  /** At least one. */
  lanes: Lane[]
}

/** One number of a phase's message. A phase without messages has one lane, with no channel. */
export interface Lane {
  phase: PhaseRules
  index: number
  channel?: Channel
  /** Absent if the message is one number or one set. */
  part?: string
  /** Of a set: 0 for its low word, and 1 for its high one. */
  word?: number
  /** They decide which compiled copy of a loop over vertices this lane gets. */
  hooks: (object | undefined)[]
}

export interface Aggregate {
  name: string
  reduction: (typeof REDUCTIONS)[number]
  term(...args: unknown[]): number
}

/** A built-in's first column is called `value`, as on every engine. */
interface BuiltInFacts {
  /** What its hooks hold on each thread. */
  threadBytes: number
}

const words = new Int32Array(2)
const bits = new BigUint64Array(words.buffer)

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555)
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}

function sizeOf(set: bigint): number {
  bits[0] = set
  return countBits(words[0]) + countBits(words[1])
}

export class Rules {
  /** Undefined for a program whose vertices have one number. */
  readonly records: RecordProgram | undefined
  readonly traits: PortableTraits
  readonly presentation: Presentation
  readonly fields: Field[]
  /** A vertex's numbers: its values, and from `keptAt` what it has heard in a round's earlier lanes. */
  readonly width: number
  readonly keptAt: number
  readonly columns: (Omit<ResultColumn, 'at'> & { slot: number })[]
  readonly phases: PhaseRules[]
  readonly channels: Channel[]
  readonly aggregates: Aggregate[]
  readonly rounds: number
  /** What the hooks see. The schedule advances it. */
  readonly run = {
    round: 0,
    totals: {} as Record<string, number>,
    phase: '',
    phaseRound: 0,
    variables: {} as Readonly<Record<string, number>>,
    sizeOf,
  }

  constructor(
    readonly program: PortableProgram,
    private readonly builtIn?: BuiltInFacts,
  ) {
    checkPortable(program)
    const records = hasRecords(program) ? program : undefined
    const scalar = records ? undefined : (program as VertexProgram)
    this.records = records
    this.rounds = program.rounds ?? Infinity
    this.aggregates = Object.entries(program.aggregates ?? {}).map(([name, given]) => {
      const [[reduction, term]] = Object.entries(
        typeof given === 'function' ? { sum: given } : given,
      )
      return { name, reduction, term } as Aggregate
    })

    const listed = Object.entries(records?.phases ?? { '': program as Phase })
    const hooks = [program.init, ...listed.flatMap(([, phase]) => [phase.send, phase.apply])]
    const channels = new Channels(hooks, (hook) => this.notANumber(hook))
    this.phases = listed.map(([name, phase]) => phaseOf(name, phase, program, channels))
    this.channels = channels.all

    const { fields, slots } = fieldsOf(
      Object.entries(records?.values ?? { value: scalar?.kind ?? 'real' }),
    )
    this.fields = fields
    this.keptAt = slots
    this.width = slots + Math.max(...this.phases.map(({ lanes }) => lanes.length)) - 1
    this.columns = (records?.columns ?? fields.map(({ name }) => name)).map((name, index) => {
      const { kind, slot } = fields.find((field) => field.name === name) as Field
      const shown = kind === 'boolean' || kind === 'set' ? 'integer' : kind
      return { name: index === 0 && builtIn ? 'value' : name, kind: shown, slot }
    })
    this.presentation = presentationOf({ kind: this.columns[0].kind, top: program.top })

    this.run.totals = Object.fromEntries(this.aggregates.map(({ name }) => [name, 0]))
    this.run.phase = this.phases[0].name
    this.run.variables = Object.freeze({ ...records?.variables })
    this.traits = this.traitsWith(scalar?.asynchronous === true)
  }

  /** NaN is what a forgotten `return` becomes, and engines use it for "no message". */
  notANumber(hook: string): never {
    throw new ProgramError(
      `${hook} returned NaN or nothing${this.moment}. It must return a number.`,
    )
  }

  /** For errors, such as " in round 3". */
  get moment(): string {
    const { round, phase } = this.run
    return round === 0 ? '' : ` in round ${round}${phase && `, in the phase ${phase}`}`
  }

  answered(answer: unknown, hook: string): boolean {
    if (answer === undefined)
      throw new ProgramError(`${hook} returned nothing. It must return true or false.`)
    return Boolean(answer)
  }

  /** `scan` visits the first column, a piece at a time. Groups are counted in passes over `counters`. */
  summarise(
    vertices: number,
    scan: (visit: (values: Float64Array) => void) => void,
    counters: Uint32Array,
  ): Summary {
    const { summary } = this.program as VertexProgram
    return summarise({ ...this.presentation, summary }, this.run, { vertices, scan, counters })
  }

  private traitsWith(isAsynchronous: boolean): PortableTraits {
    const { channels, program, phases, aggregates } = this
    const [first] = channels
    if (isAsynchronous && !first.tally && [1, 6].some((each) => first.combine(each, each) !== each))
      throw new ProgramError(
        'an asynchronous program may hear a message twice, so its combiner must be like min or max. Leave asynchronous out.',
      )
    const { everyRound } = phases[0]
    const attributes = Object.keys(this.records?.attributes ?? {}).length
    const hasAggregates = aggregates.length > 0
    // Whatever counts or watches the rounds needs them kept apart.
    const needsRounds = everyRound || hasAggregates || this.rounds < Infinity || program.halt
    const { view = 'out', skipsSelfLoops = false } = first ?? {}
    return {
      direction: view === 'simple' ? 'both' : view,
      usesWeights: channels.some(({ usesWeights }) => usesWeights),
      isMode: channels.some(({ tally }) => tally === 'mode'),
      skipsSelfLoops,
      isAsynchronous: isAsynchronous && !needsRounds,
      everyRound,
      hasAggregates,
      hasRecords: this.records !== undefined,
      channels: channels.map(({ view, usesWeights, skipsSelfLoops, isDense, isSum, tally }) => {
        return { view, usesWeights, skipsSelfLoops, isDense, isSum, tally }
      }),
      width: this.width,
      columns: this.columns.length,
      aggregates: aggregates.length,
      attributes,
      threadBytes: (this.builtIn?.threadBytes ?? 0) + attributeBytes(attributes),
    }
  }
}

function phaseOf(name: string, settings: Phase, program: PortableProgram, channels: Channels) {
  const { everyRound = false, startsActive, send, apply } = settings
  const rounds = (name && settings.rounds) || Infinity
  const view = settings.direction ?? program.direction ?? 'out'
  const surroundings = {
    view,
    skipsSelfLoops: view === 'simple' || (settings.selfLoops ?? program.selfLoops) === false,
    isDense: everyRound || (rounds === 1 && !startsActive),
  }
  const parts = partsOf(settings)
  const ways = parts.flatMap((part): Pick<Lane, 'channel' | 'part' | 'word'>[] => {
    const way = { channel: channels.of(part, surroundings), part: part.name }
    return part.combiner === 'union' ? [0, 1].map((word) => ({ ...way, word })) : [way]
  })
  const phase: PhaseRules = { name, settings, everyRound, rounds, parts, lanes: [] }
  for (const [index, way] of (ways.length > 0 ? ways : [{}]).entries()) {
    const hooks = [program.init, startsActive, send, apply, Object(`${name} ${index}`)]
    phase.lanes.push({ phase, index, ...way, hooks: [...hooks, ...(way.channel?.hooks ?? [])] })
  }
  return phase
}

export const identityOf = ({ reduction }: Aggregate) => COMBINERS[reduction].identity
