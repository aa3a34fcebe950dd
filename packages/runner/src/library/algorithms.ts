// Each built-in's options, values and summary, as they follow from its definition.

import type { AlgorithmName as BuiltIn } from '@graphmill/algorithms'
import type { KindOf, OptionsOf, SummaryOfAlgorithm } from '@graphmill/algorithms/internal'
import type { Id } from '@graphmill/graph-io/internal'
import type { Result } from './result.js'

type OptionsByName = { [Each in BuiltIn]: OptionsOf<Each, Id> }
type SummaryByName = { [Each in BuiltIn]: SummaryOfAlgorithm<Each> }

/** Each built-in's own options. */
export interface AlgorithmOptions extends OptionsByName {}

/** The name of a built-in. */
export type AlgorithmName = keyof AlgorithmOptions

/** What each built-in says of the whole graph. */
export interface Summaries extends SummaryByName {}

type WithParents<Name extends AlgorithmName> = 'parents' extends keyof AlgorithmOptions[Name]
  ? { get(id: Id, column: 'parent'): string | null }
  : unknown

/** A built-in's result. A component or a community is named by an id; other values are numbers. */
export type ResultOf<Name extends AlgorithmName> = WithParents<Name> &
  Result<
    Name extends unknown ? (KindOf<Name> extends 'vertex' ? string : number) : never,
    Summaries[Name]
  >
