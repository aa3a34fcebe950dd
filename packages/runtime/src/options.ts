// How an option is declared. Its flag, its help, its check and its type in the library all follow from this.

import { UsageError } from './errors.js'
import { option, say } from './message.js'
import { didYouMean } from './suggest.js'
import { quoted } from './text.js'

/** The values that an option takes. */
export interface OptionType<Value = unknown> {
  /** How it is written on the command line: alone, or with a value of this form. */
  form: 'switch' | 'digits' | 'number' | 'word'
  /** Completes "It must be ...". */
  expected: string
  accepts(value: unknown): value is Value
  choices?: readonly string[]
}

export interface OptionSpec<Value = unknown> {
  type: OptionType<Value>
  help: string
  default?: Value
  /** What the help calls its value, as the `k` of `--samples <k>`. */
  placeholder?: string
}

export type OptionSpecs = Record<string, OptionSpec>

/** Its `value` is what an option takes. Without the wrapper, editors would show this name instead of that type. */
export type Typed<Spec> = Spec extends { type: OptionType<infer Value> } ? { value: Value } : never

/** The options as a caller gives them. */
export type Given<Specs> = { -readonly [Name in keyof Specs]?: Typed<Specs[Name]>['value'] }

export const SWITCH: OptionType<boolean> = {
  form: 'switch',
  expected: 'true or false',
  accepts: (value) => typeof value === 'boolean',
}

export const PATH: OptionType<string> = {
  form: 'word',
  expected: 'a path',
  accepts: (value) => typeof value === 'string',
}

export const oneOf = <const Choice extends string>(
  choices: readonly Choice[],
): OptionType<Choice> => ({
  form: 'word',
  expected: `one of ${choices.join(', ')}`,
  accepts: (value): value is Choice => choices.some((choice) => choice === value),
  choices,
})

export const numberThat = (
  expected: string,
  test: (value: number) => boolean,
): OptionType<number> => ({
  form: 'number',
  expected,
  accepts: (value): value is number => Number.isFinite(value) && test(Number(value)),
})

function range(kind: string, least: number, most: number, isOfKind: (value: number) => boolean) {
  const limits = most < Infinity ? ` from ${least} to ${most}` : `, ${least} or more`
  return numberThat(kind + limits, (value) => isOfKind(value) && value >= least && value <= most)
}

export const wholeNumber = (least: number, most = Infinity): OptionType<number> => ({
  ...range('a whole number', least, most, Number.isSafeInteger),
  form: 'digits',
})

export const realNumber = (least: number, most = Infinity) =>
  range('a number', least, most, Number.isFinite)

export function checkOption(name: string, type: OptionType, value: unknown): void {
  if (value === undefined || type.accepts(value)) return
  const given = String(value)
  const hint = didYouMean(given, type.choices ?? [])
  throw new UsageError(say`${option(name)} must be ${type.expected}, not ${quoted(given)}.${hint}`)
}

/** An option that several algorithms or engines take, each perhaps with its own default and help. */
export interface SharedOption {
  /** Accepts what any of them does. */
  type: OptionType
  takers: [owner: string, spec: OptionSpec][]
}

export function gatherOptions(owners: [string, OptionSpecs][]): Map<string, SharedOption> {
  const gathered = new Map<string, SharedOption>()
  for (const [owner, specs] of owners) {
    for (const [name, spec] of Object.entries(specs)) {
      const { type = spec.type, takers = [] } = gathered.get(name) ?? {}
      gathered.set(name, { type: either(type, spec.type), takers: [...takers, [owner, spec]] })
    }
  }
  return gathered
}

function either(first: OptionType, second: OptionType): OptionType {
  if (first.expected === second.expected) return first
  if (first.choices && second.choices)
    return oneOf([...new Set([...first.choices, ...second.choices])])
  return {
    ...first,
    accepts: (value): value is unknown => [first, second].some((type) => type.accepts(value)),
  }
}

/** A misspelt option would answer another question than the one asked. */
export function checkNames(options: object, names: readonly string[], call: string): void {
  if (typeof options !== 'object' || options === null)
    throw new UsageError(`The options of ${call} must be an object.`)
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !names.includes(name))
      throw new UsageError(
        `${call} has no option ${quoted(name)}.${didYouMean(name, names)} It takes ${[...new Set(names)].join(', ')}.`,
      )
  }
}

/** Those of the named options that were given. */
export const picked = <Options extends object>(options: Options, names: readonly string[]) =>
  Object.fromEntries(
    Object.entries(options).filter(([name, value]) => names.includes(name) && value !== undefined),
  ) as Options
