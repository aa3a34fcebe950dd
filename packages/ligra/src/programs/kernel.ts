// What a built-in algorithm gives the engine: a declaration of all that it reads and allocates,
// which also holds its code. The calling thread takes the job's estimate from it, and the threads
// of the run their arrays.

import type { AlgorithmName } from '@graphmill/algorithms'
import type { AlgorithmParameters } from '@graphmill/algorithms/internal'
import type { Job } from '@graphmill/engine'
import type { Rules, Summary, TopOrder, VertexValues } from '@graphmill/engine/internal'
import type { NumberArray } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { EdgeDirection } from '@graphmill/shard-format/internal'
import { type Arrays, built, type Declared, type Made } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'

/** What a program on ligra is given. */
export interface ProgramInput<Parameters = Job['parameters']> {
  graph: LigraGraph
  parameters: Parameters
  /** The vertex that `--source` names. */
  source: number | undefined
  /** All that the job starts from, ascending. Not to be changed. */
  sources: Uint32Array
}

/** Its values, and how to show them. */
export interface ProgramOutput extends VertexValues {
  summary?: Summary
  iterations?: number
  /** Further columns, by name. */
  columns?: Record<string, NumberArray>
  /** For a definition that ranks its members: a score for each vertex with the value 1. */
  scores?: NumberArray
  /** For those of them whose array does not tell how to show them. */
  columnKinds?: Record<string, Omit<VertexValues, 'values'>>
  /** In place of those: all the columns, where `values` has them side by side for each vertex. */
  records?: Pick<Rules, 'width' | 'columns'>
  /** A forest whose vertices each stand for the edge to their parent, and those edges' groups. */
  edgeGroups?: { parents: Int32Array; groups: Int32Array }
  /** Rows for edges. Those of the source with the rank `r` lie from `starts[r]` up to `starts[r + 1]`. Targets are ranks, or -1 in a place that is not used. */
  edges?: { starts: Uint32Array; targets: Int32Array; values: Float64Array }
  /** Default: `lowest` if some value stands for unreachable, else as the kind suggests. */
  top?: TopOrder
}

/** What a kernel's code is given, beside its arrays. */
export type Input<Name extends AlgorithmName> = ProgramInput<AlgorithmParameters[Name]>

export type Program<Parameters> = (input: ProgramInput<Parameters>) => ProgramOutput

export interface Declaration<Run = unknown> {
  /** The lists whose targets it reads. Default: both. Degrees need none. */
  lists?: EdgeDirection[]
  /** Whether it reads those lists' weights. Without this, every edge weighs 1. */
  weights?: boolean
  /** Whether it calls `graph.rankOf`. */
  ranks?: boolean
  /** Its arrays with the code that works on them, from `withArrays` or `prepared`. */
  run: Declared<Run>
  /** Prepared or compiled code leaves its result in arrays that later runs use, so the engine copies it. This is the size of a value with its further columns. Default: 8. */
  valueBytes?: number

  // With memory to spare, these let the engine speed it up.

  /** The list that it passes over with `edgeReduce`, and how often if it knows. Tiles may then pay. */
  passes?: { list: EdgeDirection; count?: number }
  /** How many lists it pulls along with an operator that stops early. */
  pulledLists?: number
  /** Whether it gains from the lists that it can do without, though less than they cost to load for one run. */
  gainsFromAllLists?: boolean
}

/** What a kernel's declaration may depend on. */
interface KernelJob<Parameters> {
  info: GraphInfo
  parameters: Parameters
  hasSource: boolean
}

export type Method<Name extends AlgorithmName> = Declaration<Program<AlgorithmParameters[Name]>>

/** `compiled` is a second method, in WebAssembly. It runs where it can, unless it passes over tiles. */
export type Kernel<Name extends AlgorithmName> = (
  job: KernelJob<AlgorithmParameters[Name]>,
) => Method<Name> & { compiled?: Method<Name> }

/** Code that gets new arrays for each run. */
export const withArrays = <Given extends Arrays, Parameters>(
  arrays: Given,
  run: (input: ProgramInput<Parameters>, arrays: Made<Given>) => ProgramOutput,
): Declared<Program<Parameters>> => built(arrays, (_, made) => (input) => run(input, made))
