// What the command and the library each bring to a job: the machine's resources, and their way of showing things.

import type { RankedPath, Ranking } from '@graphmill/algorithms/internal'
import type { EngineSettings, Job, Result } from '@graphmill/engine'
import type { TopOrder } from '@graphmill/engine/internal'
import type { ImportReport } from '@graphmill/graph-io'
import type { RunControl, Team } from '@graphmill/runtime'
import type { Message } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import type { ShownAttributes } from './attributes.js'
import type { Release } from './ref-counted.js'

export interface Resources {
  team: Team
  memoryBytes: number
  /** Whether the user set that, rather than its being what is free. */
  isCapped?: boolean
  scratch?: string
}

export type Reading = Omit<ImportReport, 'format' | 'notes'> & Partial<Pick<ImportReport, 'format'>>

/** Those along a path, which may be in scratch space. */
export type Ranks = Pick<number[], 'length' | 'at'>

export interface Outcome {
  job: Job
  result: Result
  engine: string
  /** For the whole process. Absent if the workers read the file themselves. */
  estimatedBytes?: number
  /** `compute` is the median of the trials. */
  seconds: { import: number; prepare: number; compute: number; trials: number[]; output?: number }
  /** Which vertices to show. */
  top: TopOrder | Ranking | undefined
  attributes: ShownAttributes
  isVerified?: boolean
  /** With a target: its rank, and the ranks along a shortest path to it, if there is one. `all` are those that `paths` asks for. */
  path?: { target: number; ranks: Ranks | undefined; all?: RankedPath[] }
  /** Keeps the result readable after the job, and after its graph is closed. */
  keep(): Release
}

export interface FrontEnd<Shown> extends RunControl {
  /** What `show` will hold. */
  bytesFor(store: StoreReader, job: Job): number
  /** The last step of a job that has succeeded. */
  show(outcome: Outcome): Promise<Shown>
  /** For an evolving program. */
  changes?: EngineSettings['stream']
  /** Whether the workers may read a plain edge list themselves. The result then has no store behind it. */
  needsNoStore?: boolean
  onWarnings(warnings: Message[]): void
  onRead?(reading: Reading): void
  onChosen?(why: Message): void
  onRun?(outcome: Outcome): void
  onVerified?(): void
  onWritten?(what: 'result' | 'edges' | 'groups', path: string, rows?: number): void
}
