// What defines an algorithm. Its flags, help, checks, types and tests all follow from this.

import type { Job, ProgramFactory, Result } from '@graphmill/engine'
import type { ParameterValue, PortableProgram, TopOrder } from '@graphmill/engine/internal'
import type { Message, OptionSpecs, Typed } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import type { Verifier } from './check.js'
import type { Ranking } from './ranking.js'

/** The parameters as an engine receives them: checked, and with their defaults. */
export type ParametersOf<Specs> = {
  [Name in keyof Specs as Specs[Name] extends { default: unknown } ? Name : never]: Typed<
    Specs[Name]
  >['value']
} & {
  [Name in keyof Specs as Specs[Name] extends { default: unknown } ? never : Name]?: Typed<
    Specs[Name]
  >['value']
}

export type SummaryTypes = Record<string, 'number' | 'boolean' | 'optional number'>

export type SummaryOf<Types> = keyof Types extends never
  ? Record<string, never>
  : {
      -readonly [Name in keyof Types as Types[Name] extends 'optional number'
        ? never
        : Name]: Types[Name] extends 'boolean' ? boolean : number
    } & {
      -readonly [Name in keyof Types as Types[Name] extends 'optional number'
        ? Name
        : never]?: number
    }

/** Nothing, if all is well. */
type Objection = Message | false | undefined

export interface Algorithm<Specs = OptionSpecs, Parameters = ParametersOf<Specs>> {
  name: string
  description: string
  /** For its help: what it finds and when to use it, in a few whole sentences. */
  about: string
  /** What users may call it. They are told its name. */
  otherNames?: string[]
  parameters: Specs
  /** Whether it starts from a vertex. */
  source?: 'required' | 'optional'
  /** It may start from several at once. */
  manySources?: true
  /** What each vertex gets. A value of the kind `vertex` is a rank, which users see as an id. */
  value: { name: string; kind: 'integer' | 'real' | 'vertex'; meaning: string }
  /** What it says of the whole graph. */
  summary: SummaryTypes
  /** Which vertices its top list shows. */
  top: TopOrder
  /** What the top list goes by, where the values would make a poor one. */
  ranking?(result: Result, job: Job): Ranking
  /** What that holds for each vertex. Default: nothing. */
  rankingBytes?: number
  /** Its values are distances, in these units, so a path to a target can be traced. */
  paths?: 'hops' | 'weights'
  /** Its result has `groupOfEdge`. */
  hasEdgeGroups?: boolean
  /** It has rows for `edgeOutput`, from its result's `edges` or `groupOfEdge`. */
  edges?: {
    /** What the file's header calls a row's value. */
    column: string
    /** In a bipartite graph, a row's ends are on the same side. */
    staysOnOneSide?: boolean
    /** What the rows are, for the help. */
    meaning: string
    /** Why a run that writes no such file is of no use, if it is not. */
    refuseWithout?(hasSource: boolean): Objection
  }
  /** Where its time differs from a few dozen passes over the graph. It decides how many threads a small file gets. */
  work?: 'a few passes' | 'a pass for each vertex'
  /** Why these options do not go together, if they do not. */
  refuseOptions?(parameters: Parameters, hasSource: boolean): Objection
  /** Why it cannot run on this graph, if it cannot. */
  refuseGraph?(graph: GraphInfo, parameters: Parameters, hasSource: boolean): Objection
  /** Why it cannot start from the vertex of this rank, if it cannot. */
  refuseSource?(store: StoreReader, source: number): Objection
  /** Why the graph has no answer, where only a run can show that. It may hold a bit for each vertex, and what is to spare. */
  refuseResult?(result: Result, spareBytes: number): Objection
  /** What the user should know about a result. */
  warn?(result: Result, parameters: Parameters): Objection
  verifier: Verifier<Parameters>
  /** With this, it runs on the other engines too. */
  portable?: ProgramFactory<PortableProgram, Parameters>
  /** What that program would need of the options, where these are not ones that it can take. */
  portableNeeds?(parameters: Parameters, hasSource: boolean): Objection
  /** What that program holds on each thread, if that can be much. */
  portableBytes?(graph: GraphInfo, parameters: Parameters): number
  /** The options with which the tests run it. Default: none. `source: true` stands for some vertex. */
  examples?: (Partial<Parameters> & { source?: true })[]
}

/** Any algorithm, for code that treats them all alike. */
export type AnyAlgorithm = Algorithm<OptionSpecs, Record<string, ParameterValue>>

/** Checks a definition's parts against each other, and keeps what the library's types are made from. */
export function defineAlgorithm<
  const Name extends string,
  Specs extends OptionSpecs,
  const Summary extends SummaryTypes,
  Kind extends Algorithm['value']['kind'],
  Source extends Algorithm['source'] = undefined,
  Paths extends Algorithm['paths'] = undefined,
  Many extends Algorithm['manySources'] = undefined,
>(
  algorithm: Algorithm<NoInfer<Specs>> & {
    name: Name
    parameters: Specs
    summary: Summary
    value: { kind: Kind }
    source?: Source
    paths?: Paths
    manySources?: Many
  },
): Defined<Name, Specs, Summary, Kind, Source, Paths, Many> {
  return algorithm
}

export interface Defined<Name, Specs, Summary, Kind, Source, Paths, Many> {
  name: Name
  parameters: Specs
  summary: Summary
  value: { kind: Kind }
  source?: Source
  paths?: Paths
  manySources?: Many
}
