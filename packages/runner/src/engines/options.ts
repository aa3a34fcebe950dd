// The engines' options: their checks, and which engines they leave to choose from.

import type { EngineSettings } from '@graphmill/engine'
import { UsageError } from '@graphmill/runtime'
import {
  checkOption,
  gatherOptions,
  type OptionValue,
  oneOf,
  option,
  say,
  type Typed,
} from '@graphmill/runtime/internal'
import { ENGINES, type EngineEntry, type ListedEngine } from './list.js'

type Specs = ListedEngine['options']
type NamesOf<Each> = Each extends unknown ? keyof Each : never
type SpecOf<Each, Name extends string> = Each extends Record<Name, infer Spec> ? Spec : never

/** One that only some engines take narrows `auto` to those. */
export type EngineOptions = { [Name in NamesOf<Specs>]?: Typed<SpecOf<Specs, Name>>['value'] } & {
  /** Default: `auto`, the fastest that fits. */
  engine?: typeof AUTO | ListedEngine['name']
}

export const AUTO = 'auto'
export const ENGINE_CHOICE = oneOf([AUTO, ...ENGINES.map(({ name }) => name)])
export const ENGINE_OPTIONS = gatherOptions(
  ENGINES.map(({ name, options, commandOptions }) => [name, { ...options, ...commandOptions }]),
)

export const namesOf = (engines: readonly EngineEntry[]) =>
  engines.map(({ name }) => name).join(', ')

const givenIn = (options: object) =>
  Object.entries(options).filter(([name, value]) => ENGINE_OPTIONS.has(name) && value !== undefined)

/** Checks the options, and gives them the form in which engines take them. */
export function engineSettingsOf(options: EngineOptions): Partial<EngineSettings> {
  checkOption('engine', ENGINE_CHOICE, options.engine)
  for (const [name, { type }] of ENGINE_OPTIONS) checkOption(name, type, Reflect.get(options, name))
  const {
    checkpoint: folder,
    checkpointEvery: every,
    resume,
    ...rest
  } = Object.fromEntries(givenIn(options))
  if (folder === undefined && (every !== undefined || resume))
    throw new UsageError(
      say`${option(resume ? 'resume' : 'checkpointEvery')} needs ${option('checkpoint')}, the folder of the checkpoints.`,
    )
  return { ...rest, checkpoint: folder === undefined ? undefined : { folder, every, resume } }
}

/** Those among some engines that the options leave: at least one, or an error. */
export function allowedBy(options: EngineOptions, engines = ENGINES): readonly EngineEntry[] {
  const { engine = AUTO } = options
  let allowed = engines.filter(({ name }) => engine === AUTO || name === engine)
  for (const [name, value] of givenIn(options)) {
    if (value === false) continue
    const specOf = (each: EngineEntry) => each.options[name] ?? each.commandOptions?.[name]
    const takers = ENGINES.filter((each) => specOf(each)?.type.accepts(value))
    const dependsOnValue = takers.length < ENGINES.filter(specOf).length
    const mention = option(name, dependsOnValue ? (value as OptionValue) : undefined)
    if (!allowed.some((each) => takers.includes(each)))
      throw new UsageError(
        say`${mention} applies to ${namesOf(takers)}, not to ${namesOf(allowed)}.`,
      )
    allowed = allowed.filter((each) => takers.includes(each))
  }
  return allowed
}
