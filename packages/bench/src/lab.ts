// Where an experiment runs: a scratch folder, and the command under test as a process of its own.

import { createReadStream, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import {
  File,
  InputError,
  MIB,
  ProgramError,
  type RunControl,
  removeTree,
  stopwatch,
} from '@graphmill/runtime'
import { type ExecuteOptions, execute } from './execute.js'

export interface BenchOptions extends RunControl {
  /** The path of the graphmill command's script. */
  command: string
  threads: number
  /** Graphs have 2^scale vertex ids; the published figures use 22. */
  scale: number
  /** How often the rivals take turns. */
  turns: number
  /** The cap for experiments about memory. */
  memoryBytes: number
  /** The folder of the GAP Benchmark Suite's built programs. */
  gap?: string
  /** The folder in which GraphChi's examples were built. */
  graphchi?: string
  /** The folder in which GridGraph was built. */
  gridgraph?: string
  /** The words that start an MPI job, without the number of ranks. */
  mpirun?: string[]
  scratch?: string
}

/** Seconds, mebibytes and ratios say so in their column's name. `undefined` was not measured. */
export interface Table {
  title: string
  rows: Record<string, string | number | undefined>[]
}

/** The command's `--json` object, as far as experiments read it, and what its process took. */
export interface Measured {
  engine: string
  estimatedBytes: number
  vertices: number
  edges: number
  seconds: { import: number; prepare: number; compute: number; trials: number[] }
  partitions: number
  io: { bytesRead: number; bytesWritten: number; edgeReads: number }
  splitSeconds: { io: number; compute: number; mirrors: number }
  replicationFactor?: number
  spaceOverhead?: number
  hubs: number
  workerEdges: number[]
  network: { messages: number; bytesSent: number }
  /** Of the largest process. */
  peakMebibytes: number
  wallSeconds: number
}

interface CommandOptions {
  more?: string[]
  threads?: number
  /** An open file to be its standard input. */
  input?: number
  /** What starts Node. */
  launcher?: string[]
}

const PROBE = new URL('./peak-memory-probe.js', import.meta.url).href
const LINES_PER_WRITE = 2 ** 14

export const programPath = (name: string) =>
  fileURLToPath(new URL(`../programs/${name}`, import.meta.url))

export class Lab {
  private steps = 0

  constructor(
    readonly options: BenchOptions,
    readonly folder: string,
  ) {}

  execute(command: string[], options: Partial<ExecuteOptions> = {}) {
    const { signal, onProgress } = this.options
    onProgress?.({ phase: 'processes run', done: this.steps++ })
    return execute(command, { folder: this.folder, signal, ...options })
  }

  /** Words of `line` are split at spaces; each of `more` is one argument. */
  async graphmill(
    line: string,
    { more = [], threads = this.options.threads, input, launcher = [] }: CommandOptions = {},
  ): Promise<Measured> {
    const args = [...line.split(' '), ...more, '--threads', `${threads}`, '--json']
    const peaks = this.path('peaks')
    removeTree(peaks)
    const elapsed = stopwatch()
    const { output } = await this.execute(
      [...launcher, process.execPath, '--import', PROBE, this.options.command, ...args],
      { environment: { TMPDIR: this.folder, GRAPHMILL_PEAK_FILE: peaks }, input },
    )
    const wallSeconds = elapsed()
    const peak = Math.max(...readFileSync(peaks, 'utf8').split('\n').map(Number))
    return { ...JSON.parse(output), peakMebibytes: peak / MIB, wallSeconds }
  }

  /** Has the next run derive its layout anew. */
  removeLayouts(store: string): void {
    for (const name of readdirSync(this.path(store)))
      if (name.startsWith('graph-')) removeTree(join(this.path(store), name, 'layouts'))
  }

  path(name: string): string {
    return join(this.folder, name)
  }

  /** Empties the page cache of a folder's files, with GNU dd. Returns false where that cannot be done. */
  async evict(name: string): Promise<boolean> {
    const entries = readdirSync(this.path(name), { recursive: true, withFileTypes: true })
    try {
      for (const entry of entries.filter((each) => each.isFile())) {
        const target = `of=${join(entry.parentPath, entry.name)}`
        await this.execute(['dd', target, 'oflag=nocache', 'conv=notrunc,fdatasync', 'count=0'])
      }
      return true
    } catch (error) {
      if (error instanceof InputError) return false
      throw error
    }
  }

  /** The id that an edge list starts with, which therefore has an out-edge. */
  firstSource(name: string): string {
    const head = Buffer.alloc(32)
    File.with(this.path(name), 'read', (file) => file.readUpTo(head, 0))
    return head.toString().split(' ')[0]
  }

  /** Two `.tsv` results must have the same ids, and values that agree to 1e-6. */
  async expectSameResults(actual: string, expected: string): Promise<void> {
    const [ours, theirs] = [actual, expected].map((name) =>
      createInterface({ input: createReadStream(this.path(name)) })[Symbol.asyncIterator](),
    )
    for (;;) {
      const [a, b] = [(await ours.next()).value, (await theirs.next()).value]
      if (a === undefined && b === undefined) return
      if (a === b) continue
      const [[id, value], [rightId, right]] = [a, b].map((line = '') => line.split('\t'))
      const isClose = /\./.test(right) && Math.abs(value - right) <= 1e-6 * Math.abs(right)
      if (id !== rightId || !isClose)
        throw new ProgramError(`A result has the row "${a}" in place of "${b}".`)
    }
  }

  /** The first of a file. */
  async readLines(name: string, count: number): Promise<string[]> {
    const input = createReadStream(this.path(name))
    const lines: string[] = []
    for await (const line of createInterface({ input })) if (lines.push(line) === count) break
    input.destroy()
    return lines
  }

  writeLines(name: string, count: number, lineAt: (index: number) => string): void {
    File.with(this.path(name), 'create', (file) => {
      for (let first = 0, position = 0; first < count; first += LINES_PER_WRITE) {
        const length = Math.min(LINES_PER_WRITE, count - first)
        const bytes = Buffer.from(
          Array.from({ length }, (_, i) => `${lineAt(first + i)}\n`).join(''),
        )
        file.write(bytes, position)
        position += bytes.length
      }
    })
  }
}
