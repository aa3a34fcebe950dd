// How a program's messages travel. An engine carries one number from each sender at a time, so a
// message of several parts is several lanes, which take their turns.

import { ProgramError } from '@graphmill/runtime'
import { quoted } from '@graphmill/runtime/internal'
import type { ChannelTraits } from '../engine.js'
import { FUNCTION, isObject, type Rule } from './checks.js'
import type { PartCombiner } from './record-program.js'

export const COMBINERS = {
  sum: { combine: (a: number, b: number) => a + b, identity: 0 },
  min: { combine: (a: number, b: number) => Math.min(a, b), identity: Infinity },
  max: { combine: (a: number, b: number) => Math.max(a, b), identity: -Infinity },
  // A set travels as two words.
  union: { combine: (a: number, b: number) => a | b, identity: 0 },
  // Engines tally these messages instead of folding them.
  mode: { combine: (a: number) => a, identity: Number.NaN },
  'h-index': { combine: (a: number) => a, identity: 0 },
}

export const combinerAmong = (names: string[]): Rule => [
  (value) => typeof value === 'function' || names.includes(value as string),
  `a function, or one of ${names.join(', ')}`,
]
export const IDENTITY: Rule = [
  (value) => typeof value === 'number' && !Number.isNaN(value),
  'a number',
]

/** All that an engine knows of the numbers that it carries. */
export interface Channel extends ChannelTraits {
  along: ((message: number, weight: number) => number) | undefined
  combine(a: number, b: number): number
  /** As the program gave it, for engines that have a faster way with a built-in one. */
  combiner: PartCombiner
  identity: number
  /** What a vertex's mail is before anything arrives. NaN stands for no message. */
  empty: number
  /** They decide which compiled copy of a loop this channel gets. */
  hooks: (object | undefined)[]
  notANumber(hook: string): never
}

/** A number's way through the edges, as a program describes it. */
export interface Part {
  name?: string
  combiner: PartCombiner
  along?: Channel['along']
  identity?: number
}

/** The parts of a message, from settings that are each for one number or else by part. */
export function partsOf(settings: {
  combine?: unknown
  along?: unknown
  identity?: unknown
}): Part[] {
  const { combine, along, identity } = settings
  if (combine === undefined) return []
  if (!isObject(combine)) return [checked({ combiner: combine, along, identity })]
  const names = Object.keys(combine)
  if (names.length === 0) throw new ProgramError('combine must name at least one part.')
  for (const [setting, byPart = {}] of Object.entries({ along, identity })) {
    if (!isObject(byPart))
      throw new ProgramError(`the message has parts, so ${setting} must name its parts too.`)
    const stray = Object.keys(byPart).find((name) => !names.includes(name))
    if (stray !== undefined)
      throw new ProgramError(`${setting} names ${quoted(stray)}, which combine does not.`)
  }
  return names.map((name) =>
    checked({
      name,
      combiner: combine[name],
      along: Object(along)[name],
      identity: Object(identity)[name],
    }),
  )
}

function checked(part: Partial<Record<keyof Part, unknown>>): Part {
  const { name, combiner, along, identity } = part
  const rules: [string, unknown, Rule][] = [
    ['combine', combiner ?? null, combinerAmong(Object.keys(COMBINERS))],
    ['along', along, FUNCTION],
    ['identity', identity, IDENTITY],
  ]
  for (const [setting, value, [accepts, expected]] of rules)
    if (value !== undefined && !accepts(value))
      throw new ProgramError(`${setting}${name ? `.${name}` : ''} must be ${expected}.`)
  if ((typeof combiner === 'function') !== (identity !== undefined))
    throw new ProgramError(
      'a combine function needs its identity, and a built-in combiner has its own.',
    )
  if (combiner === 'union' && along) throw new ProgramError('along is for numbers, not for sets.')
  return part as Part
}

type Surroundings = Pick<Channel, 'view' | 'skipsSelfLoops' | 'isDense'>

/** A program's channels. Lanes that travel alike share one, and with it an engine's buffers. */
export class Channels {
  readonly all: Channel[] = []

  constructor(
    private readonly hooks: Channel['hooks'],
    private readonly notANumber: Channel['notANumber'],
  ) {}

  of({ combiner, along, identity }: Part, surroundings: Surroundings): Channel {
    const tally = combiner === 'mode' || combiner === 'h-index' ? combiner : undefined
    if (tally && !surroundings.isDense)
      throw new ProgramError(`combine: '${tally}' needs everyRound: true.`)
    const folding = typeof combiner === 'function' ? { combine: combiner } : COMBINERS[combiner]
    const wanted = { ...surroundings, identity: identity as number, ...folding, along, combiner }
    const isSame = (channel: Channel) =>
      Object.entries(wanted).every(([key, value]) => Object.is(channel[key as 'view'], value))
    const known = this.all.find(isSame)
    if (known) return known
    const channel = {
      ...wanted,
      tally,
      isSum: combiner === 'sum',
      usesWeights: along !== undefined,
      empty: wanted.isDense && !tally ? wanted.identity : Number.NaN,
      hooks: [...this.hooks, along, wanted.combine, Object(`channel ${this.all.length}`)],
      notANumber: this.notANumber,
    }
    this.all.push(channel)
    return channel
  }
}
