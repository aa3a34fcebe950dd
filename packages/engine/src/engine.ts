import type { EdgeRows, Resources, ResultColumn, ResultTable } from '@graphmill/graph-io/internal'
import type { RunControl, Team } from '@graphmill/runtime'
import type { Message } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import type { LoadedFiles } from '@graphmill/shard-format/internal'
import type { Compiled } from './typescript/compiled.js'

/** Which way a program follows the edges of a directed graph. */
export type Direction = 'out' | 'in' | 'both'
export const DIRECTIONS = ['out', 'in', 'both'] as const

export type Strategy =
  'partition' | 'sort-reduce' | 'on-demand' | 'separator-combiner' | 'vertex-centric'

/** How ligra holds the lists, from the fastest to the smallest. */
export const CODECS = ['raw', 'byte-rle', 'byte', 'nibble'] as const
export type Codec = (typeof CODECS)[number]

export interface CheckpointSettings {
  folder: string
  /** In rounds. Default: 10. */
  every?: number
  /** Go on from the newest good checkpoint, if there is one. */
  resume?: boolean
}

/** By the user's ids. A new id makes a vertex. Without a weight, an edge that is there keeps its own. */
export interface EdgeChange {
  source: string | number | bigint
  target: string | number | bigint
  weight?: number
  remove?: boolean
  /** What messages call it. Default: its position in the stream, from 1. */
  line?: number
}

export type ParameterValue = string | number | boolean | undefined
export type Summary = Record<string, number | boolean | string>

/** Which vertices are the interesting ones; `groups` are those of equal value. */
export type TopOrder = 'highest' | 'lowest' | 'groups'

/** One way in which a portable program's numbers travel. */
export interface ChannelTraits {
  view: Direction | 'simple'
  usesWeights: boolean
  skipsSelfLoops: boolean
  /** Every vertex receives, whether it has heard anything or not. */
  isDense: boolean
  /** Its combiner is the built-in sum. */
  isSum: boolean
  /** A combiner that needs all of a vertex's messages. */
  tally?: 'mode' | 'h-index'
}

/** What engines must know of a vertex program to plan its memory. Plain data. */
export interface PortableTraits {
  /** Of its first phase, as `skipsSelfLoops` and `everyRound` are. */
  direction: Direction
  usesWeights: boolean
  isMode: boolean
  skipsSelfLoops: boolean
  isAsynchronous: boolean
  everyRound: boolean
  hasAggregates: boolean
  /** Whether its values have names. */
  hasRecords: boolean
  channels: ChannelTraits[]
  /** How many numbers a vertex takes, and how many of each of the rest there are. */
  width: number
  columns: number
  aggregates: number
  attributes: number
  /** What it holds on each thread, beside its vertices and messages. */
  threadBytes: number
}

/** The programs of one module. An engine prefers the one under its own name to the portable one. */
export interface Offers {
  portable?: PortableTraits
  /** Whether showing its result means counting the vertices under each label. */
  showsGroups?: boolean
  /** For each named export: its traits, or `true` if nothing has looked into it. */
  [name: string]: unknown
}

/** What to compute. Plain data, checked and with defaults filled in, that can cross threads. */
export interface Job {
  /** A name from the catalogue, or what to call a user's program. */
  algorithm: string
  /** URL of a user's module; absent for a built-in. */
  program?: string
  /** Its code, if Node cannot load it as it is. */
  compiled?: Compiled
  /** What that module exports; `ProgramModule.job` finds it out. */
  offers?: Offers
  parameters: Record<string, ParameterValue>
  /** The rank of the vertex to start from; of several, the first. */
  source?: number
  /** If there are several: all their ranks, ascending and distinct. */
  sources?: Uint32Array
}

/** What an engine may use. The team is the caller's: an engine never closes it. */
export interface EngineSettings extends Omit<Resources, keyof RunControl> {
  /** For ligra. `auto` is the first that fits the memory. Default: `raw`. */
  codec?: Codec | 'auto'
  /** For an estimate: how often the job will be run. ligra takes spare memory to speed up a second run. Default: any number. */
  runs?: number
  /** For the disk engines. Default: from the memory. */
  partitions?: number
  /** For vpart and graphslice. */
  strategy?: Strategy
  /** For all but ligra. */
  checkpoint?: CheckpointSettings
  /** For an evolving program on psw: changes to make while it runs. */
  stream?: AsyncIterable<EdgeChange> | Iterable<EdgeChange>
  /** For the same: once the run has succeeded, update the store with its changes. */
  commit?: boolean
  /** For graphslice, as are the next four. Default: by the size of the graph, up to the threads. */
  workers?: number
  /** Default: `threads`. */
  transport?: 'threads' | 'mpi'
  /** A vertex with more out-edges is a hub. Default: chosen from the degrees. */
  degreeThreshold?: number
  /** The path of a module that exports `hash(rank, workers, vertices)`. */
  hash?: string
  /** Where the partitioned graph is saved and found again. Default: in the store. */
  slices?: string
  /** False if the store will not outlive the process, so that its layouts need not be synced. */
  durable?: boolean
}

/** What a job would take on an engine. */
export interface Estimate {
  /** Peak resident size of the whole process, from preparing to writing the result. */
  memoryBytes: number
  scratchBytes: number
  /** What the engine derives from the graph and keeps in the store, unless it is there already. */
  layout?: { name: string; bytes: number }
  /** The same, for a job that follows the edges in several ways. */
  furtherLayouts?: { name: string; bytes: number }[]
  /** For ligra. */
  codec?: Codec
  /** @deprecated No engine sets it, since those that work from disk change their way on a deep graph. */
  isSlowWhenDeep?: boolean
  /** For an engine that a small budget slows down: its time, roughly, in a unit that no budget changes. */
  effort?: number
  /** What drives the memory, if not the graph's size; such as "with 2 partitions". */
  reason?: string
}

/** A result stays readable until its graph is released. */
export interface Result extends ResultTable {
  iterations: number
  summary: Summary
  /** Which vertices a user's program wants shown. Default: the highest. */
  top?: TopOrder
  /** For a built-in whose values are 0 and 1: what orders its top list. No file gets it. */
  scores?: ResultColumn
  /** `prepare` is the loading and deriving that this run had to do, and a later one will not. */
  seconds: { prepare: number; compute: number }
  /** For an algorithm that gives edges a value too: equal numbers for one group, by the store's vertex numbers. */
  groupOfEdge?(source: number, target: number): number
  /** For an algorithm that chooses edges, or other pairs of vertices, and gives each a value. */
  edges?: EdgeRows
  /** What the user should be warned of, with the options that it names as data. */
  warnings?: Message[]
  /** The same, with the options spelled as flags. */
  notes?: string[]
  /** The engine's own counters, such as `graphBytes`, under their names in `--json`. */
  statistics: Record<string, unknown>
  /** Gives up its values, whose memory or disk space the next run may then use. */
  recycle?(): void
}

/** A graph that is ready for any number of jobs. None of them changes it, unless `commit` says so. */
export interface PreparedGraph {
  /** Rejects with a `ResourceError` before it starts if the job cannot fit the memory. */
  run(job: Job, control?: RunControl): Promise<Result>
  /** Frees memory and scratch space. The store stays open. */
  release(): Promise<void>
  /** For an engine that loads the store's files: tells which are in memory, whenever that changes. */
  onLoaded?(listener: (files: LoadedFiles) => void): void
  /** For the same: the memory that the next runs may use, in place of that in its settings. */
  setBudget?(memoryBytes: number): void
}

/** One way to run jobs on a store. */
export interface Engine {
  readonly name: string
  supports(job: Job): boolean
  /** Never below the true need. Cheap: it reads no edges. */
  estimate(graph: GraphInfo, job: Job, settings: EngineSettings): Estimate
  /** Has the threads load its code while the graph is still being read. */
  warmUp?(team: Team): void
  /** What only some jobs need may wait for the first run that does. */
  prepare(
    store: StoreReader,
    settings: EngineSettings,
    control?: RunControl,
  ): Promise<PreparedGraph>
}
