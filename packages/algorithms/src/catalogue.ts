// The list of algorithms by name, and the types that follow from it.

import type { ParameterValue, TopOrder } from '@graphmill/engine/internal'
import type { Given } from '@graphmill/runtime/internal'
import * as list from './list.js'
import type { AnyAlgorithm, ParametersOf, SummaryOf } from './shared/algorithm.js'

type Definitions = { [Each in (typeof list)[keyof typeof list] as Each['name']]: Each }

/** The name of a built-in. */
export type AlgorithmName = keyof Definitions

/** The parameters of each algorithm, as an engine receives them. */
export type AlgorithmParameters = {
  [Name in AlgorithmName]: ParametersOf<Definitions[Name]['parameters']>
}

type Says<Name extends AlgorithmName, Key extends 'source' | 'manySources' | 'paths'> = NonNullable<
  Definitions[Name][Key]
>

/** The options of an algorithm as a user gives them, who names a vertex by an `Id`. */
export type OptionsOf<
  Name extends AlgorithmName,
  Id,
> = (keyof Definitions[Name]['parameters'] extends never
  ? unknown
  : Given<Definitions[Name]['parameters']>) &
  ([Says<Name, 'source'>] extends [never]
    ? unknown
    : Says<Name, 'source'> extends 'required'
      ? { source: Id }
      : { source?: Id }) &
  ([Says<Name, 'manySources'>] extends [never]
    ? unknown
    : { sources?: string | URL | Iterable<Id> }) &
  ([Says<Name, 'paths'>] extends [never] ? unknown : { target?: Id })

export type SummaryOfAlgorithm<Name extends AlgorithmName> = SummaryOf<Definitions[Name]['summary']>
export type KindOf<Name extends AlgorithmName> = Definitions[Name]['value']['kind']

export const ALGORITHMS = Object.fromEntries(
  Object.values(list).map((algorithm) => [algorithm.name, algorithm as unknown]),
) as Record<AlgorithmName, AnyAlgorithm>

export const ALGORITHM_NAMES = Object.keys(ALGORITHMS) as AlgorithmName[]

export const isAlgorithm = (name: string): name is AlgorithmName => Object.hasOwn(ALGORITHMS, name)

/** Undefined for a user's program. */
export const algorithmOf = (job: { algorithm: string; program?: string }) =>
  !job.program && isAlgorithm(job.algorithm) ? ALGORITHMS[job.algorithm] : undefined

export const defaultsOf = ({ parameters }: AnyAlgorithm) =>
  Object.fromEntries(
    Object.entries(parameters).map(([name, spec]) => [name, spec.default as ParameterValue]),
  )

interface Entry<Parameters> {
  description: string
  /** What to call a vertex's value. */
  valueName: string
  top: TopOrder
  source?: 'required' | 'optional'
  /** Its values are distances, so a path to a target can be traced. */
  hasPaths?: boolean
  /** Its result has `groupOfEdge`. */
  hasEdgeGroups?: boolean
  /** Each parameter with its default. */
  defaults: Parameters
}

/** Each built-in's description and defaults, by its name. */
export const CATALOGUE = Object.fromEntries(
  Object.values(ALGORITHMS).map((algorithm) => {
    const { name, description, value, top, source, paths, hasEdgeGroups } = algorithm
    const defaults = defaultsOf(algorithm)
    const hasPaths = paths && true
    return [
      name,
      {
        description,
        valueName: value.name,
        top,
        source,
        hasPaths,
        hasEdgeGroups,
        defaults,
      } as unknown,
    ]
  }),
) as { [Name in AlgorithmName]: Entry<AlgorithmParameters[Name]> }
