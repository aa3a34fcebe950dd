// What the checks of all kinds of programs share.

import type { ResultColumn } from '@graphmill/graph-io/internal'
import { ProgramError } from '@graphmill/runtime'
import { quoted } from '@graphmill/runtime/internal'
import { DIRECTIONS, type Summary, type TopOrder } from '../engine.js'

export interface Presentation {
  /** Default: `real`. Values of kind `vertex` are ranks, or -1 for none, and are shown as ids. */
  kind?: ResultColumn['kind']
  /** Default: `groups` for kind `vertex`, else `highest`. */
  top?: TopOrder
}

/** One of the ways to write a program, as far as loading it goes. */
export interface ProgramApi<Traits = unknown> {
  /** The setting that the option `iterations` overrides. */
  limit: string
  /** Checks a program, and returns as plain data what an engine must know to plan its memory. */
  traitsOf(program: never): Traits
}

/** A test of a setting's value, and what to call the values that pass. */
export type Rule = [accepts: (value: unknown) => boolean, expected: string]

/** The entries of a `Map` or a promise are no properties, and would be passed over in silence. */
export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  !(Symbol.iterator in value || value instanceof Promise)
export const isCount = (value: unknown) => Number.isSafeInteger(value) && Number(value) >= 0

export const oneOf = (...choices: unknown[]): Rule => [
  (value) => choices.includes(value),
  `one of ${choices.join(', ')}`,
]
/** Nothing would await an async hook, so its result and its errors would be lost. */
export const FUNCTION: Rule = [
  (value) => typeof value === 'function' && value.constructor.name === 'Function',
  'a function, and not an async one',
]
export const objectOf = (accepts: Rule[0], what: string): Rule => [
  (value) => isObject(value) && Object.values(value).every(accepts),
  `an object ${what}`,
]
export const FLAG: Rule = [(value) => typeof value === 'boolean', 'true or false']
export const COUNT: Rule = [isCount, 'a whole number']
const PRESENTATION = {
  kind: oneOf('real', 'integer', 'vertex'),
  top: oneOf('highest', 'lowest', 'groups'),
}
export const COMMON_RULES = { ...PRESENTATION, direction: oneOf(...DIRECTIONS), summary: FUNCTION }

/** A misspelt setting would otherwise be ignored, and the answer wrong in silence. */
export function checkSettings(
  program: unknown,
  rules: Record<string, Rule>,
  required: string[],
  what = 'a program',
): void {
  if (!isObject(program))
    throw new ProgramError(
      `a program is an object with ${required.join(', ')}, or a function that returns one at once.`,
    )
  // A class's methods are settings too, but it may have others.
  const inherited = Object.keys(rules).filter((name) => name in program)
  for (const name of new Set([...Object.keys(program), ...inherited])) {
    const value = program[name]
    if (!Object.hasOwn(rules, name))
      throw new ProgramError(
        `${what} has no ${quoted(name)}. It can have: ${Object.keys(rules).sort().join(', ')}.`,
      )
    const [accepts, expected] = rules[name]
    if (value !== undefined && !accepts(value))
      throw new ProgramError(`${name} must be ${expected}.`)
  }
  const missing = required.find((name) => program[name] === undefined)
  if (missing)
    throw new ProgramError(`the program lacks ${missing}. It needs ${required.join(', ')}.`)
}

export function presentationOf({ kind, top }: Presentation): Presentation {
  checkSettings({ kind, top }, PRESENTATION, [])
  if (top === 'groups' && kind !== 'vertex')
    throw new ProgramError("top: 'groups' needs kind: 'vertex'.")
  return { kind, top: top ?? (kind === 'vertex' ? 'groups' : 'highest') }
}

/** Every result's file has these, so no further column can. */
export const TAKEN_BY_RESULTS = ['id', 'value', 'side']

/** Returns the value. */
export function checkResult(value: number, kind: Presentation['kind'], vertices: number): number {
  if (kind === 'integer' && Math.trunc(value) !== value)
    throw new ProgramError(`results of kind 'integer' must be whole numbers, but one is ${value}.`)
  if (kind === 'vertex' && !(Number.isInteger(value) && value >= -1 && value < vertices))
    throw new ProgramError(`results of kind 'vertex' must be ranks, or -1, but one is ${value}.`)
  return value
}

export function checkSummary(summary: unknown): Summary {
  const isPlain = (value: unknown) => ['number', 'boolean', 'string'].includes(typeof value)
  if (isObject(summary) && Object.values(summary).every(isPlain)) return summary as Summary
  throw new ProgramError('a summary must be an object of numbers, booleans and strings.')
}

/** A typed array would store anything else as NaN or zero, in silence. */
export function checkNumber(value: number): number {
  if (typeof value === 'number') return value
  throw new ProgramError(`a number is needed here, not ${quoted(String(value))}.`)
}
