// A file is read in two steps: the calling thread looks at its start and makes a plan, which is
// plain data; then all threads carry the plan out.

import type { Thread } from '@graphmill/runtime'
import type { Message } from '@graphmill/runtime/internal'
import type { BuildResult, GraphSink } from '@graphmill/shard-format/internal'
import type { Filter } from '../condition/filter.js'
import type { Arrival } from '../files/arrival.js'
import type { Revisions } from '../files/faults.js'
import type { Input } from '../files/input.js'
import type { InputOpener } from '../files/opener.js'
import type { Preview } from '../text/preview.js'
import type { Scanner } from '../text/scanner.js'
import type { ReadOptions } from './read-options.js'

export interface PlanContext {
  /** The file as the user named it. */
  name: string
  opener: InputOpener
  options: ReadOptions
  revisions: Revisions
  memoryBytes: number
  /** For one of several parts: the condition as the largest part understood it. */
  modelFilter?: Filter
  /** The file as UTF-8, below any lines that the user asked to skip. */
  text(): Promise<Input>
  /** The start of that text. */
  preview(): Promise<Preview>
  /** Tells the user of a choice that was made, or of something left out. */
  warn(message: Message): void
}

export interface Plan {
  /** How the file was understood, such as "CSV, columns from → to". */
  description: string
  /** Default: true. The user's option outranks it. */
  directed?: boolean
  weighted?: boolean
  /** The file says so. The user's option can too. */
  bipartite?: boolean
  /** What the file calls the two sides. */
  sideNames?: string[]
  parts: Part[]
  /** The header declares the ids `first`, `first + 1`, ...: so many on each side. */
  declared?: { first: number; counts: number[] }
  /** The plan has already seen to the `vertices` option. */
  hasVertexList?: boolean
  /** Its readers apply the option `where`. Otherwise that sees only the weights. */
  filtersRows?: boolean
  /** Some ids that are ends of edges, by which their column in a table of vertices is found. */
  ends?: string[]
  /** For a table with one edge to a row: its header, and the columns of the ends and any weight, from 0. */
  table?: { names?: string[]; chosen: number[]; filter?: Filter }
  /** Called with what the build found; may warn, or throw. */
  review?(found: Findings): void
}

export interface Findings {
  vertices: number
  /** For each part. */
  tallies: Tally[]
  undeclared: { count: number; example: string }
  /** Edges that were merged into an earlier one. */
  repeats: number
  /** An id of each kind that the graph has. */
  idExamples: BuildResult['idExamples']
}

/** One file, and the reader that takes it. */
export interface Part<Layout = unknown> {
  reader: string
  input: Input
  /** If the input is still growing. It then has no end. */
  arrival?: Arrival
  layout: Layout
  /** What each thread holds while it reads this, beyond the buffers of a table's reader. */
  threadBytes?: number
  /** A header's count of entries, which the file must bear out. */
  promised?: { entries: number; what: string; orMore?: boolean }
}

/** What the threads saw of one part. */
export interface Tally {
  entries: number
  /** Those of them that a condition left out. */
  dropped?: number
  /** The file offset at which each kind of oddity was first met. */
  firstSeen: Record<string, number>
}

export interface ReadContext {
  thread: Thread
  sink: GraphSink
  input: Input
  tally: Tally
  /** In a second reading: the sink gets only the ends of the rows that the condition drops, as vertices. */
  wantsDropped?: boolean
  /** Shares the lines of the input out among the threads, and sets the scanner to each piece in turn. */
  forEachPiece(scanner: Scanner, body: () => void): void
  /** Shares other units out among the threads in order, such as the row groups of a binary table. */
  forEachUnit(count: number, body: (index: number) => void): void
  /** For serial readers: counts an entry, and now and then reports progress and heeds a stop. */
  countEntry(scanner: Scanner): void
}

export interface Reader<Layout> {
  name: string
  /** Each line's meaning depends on those before it, so only the leader reads. */
  serial?: boolean
  /** Awaited on each thread before it reads, to import a library. */
  load?(layout: Layout): Promise<void>
  read(context: ReadContext, layout: Layout): void
}

export function partOf<Layout>(
  reader: Reader<Layout>,
  input: Input,
  layout: Layout,
  promised?: Part['promised'],
): Part {
  return { reader: reader.name, input, layout, promised }
}
