// A portable program whose vertices have named values. It may run in phases.

import type { AttributeType } from '@graphmill/shard-format/internal'
import type { Summary, TopOrder } from '../engine.js'
import type { Combiner, FinishedRun, Round, Vertex, View } from './vertex-program.js'

/** A `vertex` is a rank, or -1 for none. A `set` has a bit for each of up to 64 members. */
export type ValueKind = 'real' | 'integer' | 'vertex' | 'boolean' | 'set'

type Kinds = Record<string, ValueKind>
type Variables = Record<string, number>

type ValuesOf<K> = {
  -readonly [Name in keyof K]: K[Name] extends 'boolean'
    ? boolean
    : K[Name] extends 'set'
      ? bigint
      : number
}

/** A vertex as the hooks that only read see it. The object is reused. */
export type ReadVertex<K> = Vertex & Readonly<ValuesOf<K>>

/** A vertex as `init`, `apply` and `finish` see it. */
export type RecordVertex<K> = Vertex &
  ValuesOf<K> & {
    /** Makes it active in the next round, as a change of a value does. */
    stayActive(): void
  }

/** A term for each vertex. By itself it is summed. */
type Aggregated<Term> = Term | { sum: Term } | { min: Term } | { max: Term }

/** A date is the milliseconds since 1970, and undefined is missing. */
type AttributesOf<Types> = {
  [Name in keyof Types]:
    | (Types[Name] extends 'text' ? string : Types[Name] extends 'boolean' ? boolean : number)
    | undefined
}

export interface RecordRun<Aggregate extends string = string, V = Variables, P = string>
  extends Round<Aggregate> {
  /** Its name, or an empty string in a program without phases. */
  readonly phase: P
  /** Counts from 1 in each phase. */
  readonly phaseRound: number
  readonly variables: Readonly<V>
  /** How many members a set has. */
  sizeOf(set: bigint): number
}

/** `union` is for sets. */
export type PartCombiner = Combiner | 'union'

/** One combiner, or one for each part of a message. */
export type Combiners = PartCombiner | Record<string, PartCombiner>

type Heard<C> = C extends 'union'
  ? bigint
  : C extends PartCombiner
    ? number
    : { readonly [Part in keyof C]: Heard<C[Part]> }

type Sent<C> = null | (C extends PartCombiner ? Heard<C> : { [Part in keyof C]: Sent<C[Part]> })

type ForEachPart<C, Setting> = C extends PartCombiner ? Setting : { [Part in keyof C]?: Setting }

/**
 * In each round the active vertices send. Then they, and all that have heard something, apply. One
 * that changes is active in the next round, and the phase ends when none is.
 */
export interface Phase<K = Kinds, Run = RecordRun, C = Combiners> {
  /** Default: the program's, or else `out`. */
  direction?: View
  /** False: a vertex does not hear its own messages. */
  selfLoops?: boolean
  /** Whether the vertex is active in the first round. Default: all are. */
  startsActive?(vertex: ReadVertex<K>, run: Run): boolean
  /** All vertices are active in every round. */
  everyRound?: boolean
  /** The most rounds to run. */
  rounds?: number
  /** The message for all of the vertex's edges. Null sends nothing, or leaves a part out. */
  send?(vertex: ReadVertex<K>, run: Run): NoInfer<Sent<C>>
  /** What one edge makes of a number. */
  along?: NoInfer<ForEachPart<C, (message: number, weight: number) => number>>
  /** Without it, and without `send`, the vertices only apply. */
  combine?: C
  /** For a combiner that is a function. */
  identity?: NoInfer<ForEachPart<C, number>>
  /** Sets the vertex's values. Where nothing has come, it hears the combiner's identity. */
  apply(vertex: RecordVertex<K>, heard: NoInfer<Heard<C>>, run: Run): void
}

/** It is either one phase itself, or has `phases` and `next`. Hooks must depend on their arguments alone. */
interface Settings<
  K = Kinds,
  Aggregate extends string = string,
  V = Variables,
  Phases = Record<string, Combiners>,
  C = Combiners,
  Types = Record<string, AttributeType>,
> extends Partial<Phase<NoInfer<K>, NoInfer<RecordRun<Aggregate, V>>, C>> {
  /** Each starts as 0, false, the empty set, or for a `vertex` -1. */
  values: K
  /** The values that make up the result. Default: all. */
  columns?: readonly NoInfer<keyof K>[]
  /** The attributes that `init` gets, each with the type that it must have. */
  attributes?: Types
  init?(vertex: RecordVertex<NoInfer<K>>, attributes: AttributesOf<NoInfer<Types>>): void
  /** The first one runs first. */
  phases?: {
    [Name in keyof Phases]: Phase<NoInfer<K>, NoInfer<RecordRun<Aggregate, V>>, Phases[Name]>
  }
  /** After each phase: the name of the next, or null to end. It alone may change the variables. */
  next?(
    run: NoInfer<Omit<RecordRun<Aggregate, V, keyof Phases>, 'variables'> & { variables: V }>,
  ): NoInfer<keyof Phases> | null
  /** Numbers that all hooks see, with their first values. */
  variables?: V
  /** Totals over all vertices, taken after `init` and after each phase; without phases, after each round. */
  aggregates?: Record<
    Aggregate,
    Aggregated<
      (
        vertex: ReadVertex<NoInfer<K>>,
        previous: Readonly<ValuesOf<NoInfer<K>>>,
        run: NoInfer<Omit<RecordRun<never, V>, 'totals'>>,
      ) => number
    >
  >
  /** In a program without phases: asked after each round. */
  halt?(run: NoInfer<RecordRun<Aggregate, V>>): boolean
  /** How much of the run is done, from 0 to 1. */
  progress?(run: NoInfer<RecordRun<Aggregate, V>>): number
  /** Sets the values that the result gets. */
  finish?(vertex: RecordVertex<NoInfer<K>>, run: NoInfer<RecordRun<Aggregate, V>>): void
  /** `forEachValue` visits the first column. Default: the totals. */
  summary?(run: NoInfer<FinishedRun<Aggregate> & RecordRun<Aggregate, V>>): Summary
  /** Which vertices to show, by the first column. Default: `groups` for a `vertex`, else `highest`. */
  top?: TopOrder
}

/** A portable program with named values. `defineProgram` makes one, and types its hooks. */
export interface RecordProgram extends Settings {}

/** Returns the program as it is. With it, an editor infers the types in the hooks from `values` and `combine`. */
export function defineProgram<
  const K extends Kinds,
  const Phases,
  const C extends Combiners,
  const Types extends Record<string, AttributeType>,
  Aggregate extends string = never,
  V extends Variables = Record<never, number>,
>(program: Settings<K, Aggregate, V, Phases, C, Types>): RecordProgram {
  return program as unknown as RecordProgram
}
