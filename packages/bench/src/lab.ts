// Where an experiment runs: a scratch folder, and each measurement as a process of its own.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { fileBeside, MIB, removeTree, stopwatch } from '@graphmill/runtime/internal'
import { expectSameResults, expectSameTop } from './compare-results.js'
import { type ExecuteOptions, execute } from './execute.js'
import type { Settings } from './options.js'
import type { BenchReport } from './report.js'

/** The command's `--json` object, as far as experiments read it, and what its process took. */
export interface Measured {
  engine: string
  estimatedBytes: number
  vertices: number
  edges: number
  iterations: number
  summary: Record<string, number>
  top: { id: string; value: number | string }[]
  seconds: { import: number; prepare: number; compute: number; trials: number[]; output?: number }
  codec: string
  graphBytes: number
  partitions: number
  io: { bytesRead: number; bytesWritten: number; edgeReads: number; edgeBytesRead: number }
  layoutBytes: number
  sortSeconds: number
  splitSeconds: { io: number; compute: number; mirrors: number }
  criticalShare: number
  replicationFactor?: number
  spaceOverhead?: number
  degreeThreshold: number
  hubs: number
  workerEdges: number[]
  network: { messages: number; bytesSent: number }
  /** Of the largest process. */
  peakMebibytes: number
  /** What the page cache did not have, where the system counts that. */
  diskBytes?: number
  wallSeconds: number
}

/** A question with one right answer. */
export interface Job {
  algorithm: string
  store: string
  options?: string[]
}

interface CommandOptions {
  more?: string[]
  /** `null` leaves it to the command. */
  threads?: number | null
  /** An open file to be its standard input. */
  input?: number
  /** What starts Node. */
  launcher?: string[]
}

interface RunOptions extends CommandOptions {
  /** The store's file, to start from that. */
  file?: string
  /** A module that must give the built-in's answer. */
  program?: string
  /** Writes no result, and checks the vertices that are printed. */
  topOnly?: boolean
}

const PROBE = fileBeside(import.meta.url, 'peak-memory-probe.js')

export const programPath = (name: string) => fileURLToPath(new URL(`./${name}`, import.meta.url))

export const computeSeconds = (runs: Measured[]) => runs.map((run) => run.seconds.compute)
export const wallSeconds = (runs: Measured[]) => runs.map((run) => run.wallSeconds)

export class Lab {
  private readonly answers = new Map<string, Measured & { file: string }>()
  private steps = 0

  constructor(
    readonly options: Settings,
    readonly folder: string,
    private readonly report: Pick<BenchReport, 'measurements' | 'peers'>,
  ) {}

  path(name: string): string {
    return join(this.folder, name)
  }

  /** Notes for the report whether a peer is there. */
  peer<Found>(name: string, found: Found | undefined): Found | undefined {
    this.report.peers[name] = found !== undefined
    return found
  }

  /** Each rival's results, turn by turn. One that is absent has none. */
  async takeTurns<Rivals extends Record<string, (() => Promise<unknown>) | undefined>>(
    rivals: Rivals,
  ) {
    const results = Object.fromEntries(Object.keys(rivals).map((name) => [name, [] as unknown[]]))
    for (let turn = 0; turn < this.options.turns; turn++)
      for (const [name, rival] of Object.entries(rivals))
        if (rival) results[name].push(await rival())
    return results as { [Name in keyof Rivals]: Awaited<ReturnType<NonNullable<Rivals[Name]>>>[] }
  }

  /** The same for one measurement under each of several settings. */
  takeTurnsWith<Setting extends string | number>(
    settings: readonly Setting[],
    measure: (setting: Setting) => Promise<Measured>,
  ) {
    return this.takeTurns(Object.fromEntries(settings.map((each) => [each, () => measure(each)])))
  }

  async execute(command: string[], options: Partial<ExecuteOptions> = {}) {
    const { signal, onProgress } = this.options
    onProgress?.({ phase: 'processes run', done: this.steps++ })
    const elapsed = stopwatch()
    const printed = await execute(command, { folder: this.folder, signal, ...options })
    return { ...printed, wallSeconds: elapsed() }
  }

  /** Runs a script that prints JSON, and adds what its process took. */
  async node(args: string[], { input, launcher = [] }: CommandOptions = {}) {
    const peaks = this.path('peaks')
    removeTree(peaks)
    const { output, wallSeconds } = await this.execute(
      [...launcher, process.execPath, '--import', PROBE, ...args],
      { environment: { TMPDIR: this.folder, GRAPHMILL_PEAK_FILE: peaks }, input },
    )
    const lines = readFileSync(peaks, 'utf8').trim().split('\n')
    const ranks = lines.map((line) => JSON.parse(line))
    const peakMebibytes = Math.max(...ranks.map(({ peakBytes }) => peakBytes)) / MIB
    const { diskBytes } = ranks[0]
    return { ...JSON.parse(output), peakMebibytes, diskBytes, wallSeconds } as Measured
  }

  /** Words of `line` are split at spaces; each of `more` is one argument. */
  async graphmill(line: string, options: CommandOptions = {}): Promise<Measured> {
    const { more = [], threads = this.options.threads } = options
    const team = threads === null ? [] : ['--threads', `${threads}`]
    const args = [...line.split(' ').filter(Boolean), ...team, '--json', ...more]
    const run = await this.node([this.options.command, ...args], options)
    this.report.measurements.push({
      args,
      seconds: run.seconds,
      wallSeconds: run.wallSeconds,
      peakBytes: run.peakMebibytes * MIB,
      bytesRead: run.io?.bytesRead,
      bytesWritten: run.io?.bytesWritten,
      bytesSent: run.network?.bytesSent,
    })
    return run
  }

  /** Found once, and checked by the serial verifier. */
  async answerTo({ algorithm, store, options = [] }: Job): Promise<Measured & { file: string }> {
    const key = JSON.stringify([algorithm, store, options])
    const known = this.answers.get(key)
    if (known) return known
    const file = `answer-${this.answers.size}.tsv`
    const line = `run ${algorithm} ${store} --verify --output ${file}`
    const answer = { ...(await this.graphmill(line, { more: options })), file }
    this.answers.set(key, answer)
    return answer
  }

  /** Compares with the verified answer afterwards, so that no verifier adds to its time or memory. */
  async run(job: Job, flags = '', given: RunOptions = {}): Promise<Measured> {
    const { program = job.algorithm, file = job.store, topOnly, more = [] } = given
    const answer = await this.answerTo(job)
    const run = await this.graphmill(`run ${flags}${topOnly ? '' : ' --output actual.tsv'}`, {
      ...given,
      more: [...(job.options ?? []), ...more, '--', program, file],
    })
    if (topOnly) expectSameTop(run.top, answer.top)
    else await expectSameResults(this.path('actual.tsv'), this.path(answer.file))
    return run
  }
}
