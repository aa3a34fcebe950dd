// What the checks of all kinds of programs share.

import type { ResultColumn } from '@graphmill/graph-io'
import { ProgramError, quoted } from '@graphmill/runtime'
import { DIRECTIONS, type TopOrder } from '../engine.js'

export interface Presentation {
  /** Default: `real`. Values of kind `vertex` are ranks, or -1 for none, and are shown as ids. */
  kind?: ResultColumn['kind']
  /** Default: `groups` for kind `vertex`, else `highest`. */
  top?: TopOrder
}

/** A test of a setting's value, and what to call the values that pass. */
export type Rule = [accepts: (value: unknown) => boolean, expected: string]

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
export const isCount = (value: unknown) => Number.isSafeInteger(value) && Number(value) >= 0

export const oneOf = (...choices: unknown[]): Rule => [
  (value) => choices.includes(value),
  `one of ${choices.join(', ')}`,
]
export const FUNCTION: Rule = [(value) => typeof value === 'function', 'a function']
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
): void {
  if (!isObject(program) || program instanceof Promise)
    throw new ProgramError(
      `a program is an object with ${required.join(', ')}, or a function that returns one at once.`,
    )
  for (const [name, value] of Object.entries(program)) {
    if (!Object.hasOwn(rules, name))
      throw new ProgramError(
        `a program has no ${quoted(name)}. It can have: ${Object.keys(rules).sort().join(', ')}.`,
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

export function checkLabel(value: number, vertices: number): void {
  if (Number.isInteger(value) && value >= -1 && value < vertices) return
  throw new ProgramError(`results of kind 'vertex' must be ranks, or -1, but one is ${value}.`)
}

export function missingSource(): never {
  throw new ProgramError('the program asks which vertex is the source. Pass --source.')
}
