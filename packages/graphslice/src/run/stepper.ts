import type { Summary, TopOrder } from '@graphmill/engine/internal'
import type { ResultColumn } from '@graphmill/graph-io/internal'
import { InputError } from '@graphmill/runtime'
import type { Message } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { RecordReader, RecordWriter } from '@graphmill/shard-format/internal'
import type { Slice } from '../slice/slice.js'
import type { WorkerEnv } from '../slice/worker-env.js'
import type { Traffic } from './message-router.js'

export interface RunContext {
  env: WorkerEnv
  graph: GraphInfo
  /** Ranks, ascending. */
  sources: Uint32Array
  /** A vertex with more edges in the job's first slice is a hub. */
  threshold: number
  combinesBeforeSending: boolean
  traffic: Traffic
}

/** A column of the result after the first. */
export interface FurtherColumn extends Pick<ResultColumn, 'name' | 'kind'> {
  /** By index. */
  values: ArrayLike<number>
}

/** One worker's part in a program of either kind. */
export interface Stepper {
  readonly slice: Slice
  /** The supersteps so far. */
  readonly round: number
  /** How far it is, and how far it will go if that is known. */
  readonly progress: [done: number, total?: number]
  readonly presentation: { kind?: ResultColumn['kind']; top?: TopOrder }
  readonly statistics?: Record<string, number>
  /** Collective, like the next. Each returns whether the run is over. */
  start(): boolean
  /** `isSaved` says that a checkpoint is due after it. */
  step(isSaved: boolean): boolean
  /** Between supersteps, with the run not over. */
  save(writer: RecordWriter): void
  /** Collective. In place of `start`. */
  restore(reader: RecordReader): void
  /** Collective. The results by index, and what to warn of. The first column's name is `value` by default. */
  finish(): {
    name?: string
    values: ArrayLike<number>
    further?: FurtherColumn[]
    warnings: Message[]
  }
  summarise(
    vertices: number,
    scan: (visit: (values: Float64Array) => void) => void,
    counters: Uint32Array,
  ): Summary
}

/** A checkpoint's arrays go by index, so they need the very same vertices. */
export function expectRanks({ ranks }: Slice, reader: RecordReader): void {
  const saved = reader.array(Uint32Array)
  if (saved.length !== ranks.length || saved.some((rank, index) => rank !== ranks[index]))
    throw new InputError(
      'The checkpoint has its vertices on other workers. Use the hash that it was made with.',
    )
}
