import { cpus, machine, totalmem, type } from 'node:os'
import { resolve } from 'node:path'
import { UsageError } from '@graphmill/runtime'
import { availableCores, didYouMean, MIB, quoted, ScratchFolder } from '@graphmill/runtime/internal'
import { EXPERIMENTS, type ExperimentName } from './experiments/index.js'
import { noiseWarning } from './figures.js'
import { Lab } from './lab.js'
import type { BenchOptions } from './options.js'
import type { BenchReport } from './report.js'
import { ReportFolder } from './report-folder.js'

const DEFAULT_MEMORY_BYTES = 256 * MIB
const DEFAULT_TURNS = 3

function checkRequest(
  names: ExperimentName[],
  { graph, scale, edgeFactor, readFlags = [] }: BenchOptions,
): void {
  const known = Object.keys(EXPERIMENTS) as ExperimentName[]
  for (const name of names) {
    if (!known.includes(name))
      throw new UsageError(
        `There is no experiment ${quoted(name)}.${didYouMean(name, known)} Choose from ${known.join(', ')}.`,
      )
    if (graph !== undefined && !EXPERIMENTS[name].takesGraph) {
      const able = known.filter((each) => EXPERIMENTS[each].takesGraph)
      throw new UsageError(`${name} makes its own graphs. These take --graph: ${able.join(', ')}.`)
    }
  }
  if (graph !== undefined && (scale ?? edgeFactor) !== undefined)
    throw new UsageError(
      `${scale === undefined ? '--edge-factor' : '--scale'} is for generated graphs. Leave it out with --graph.`,
    )
  if (graph === '-') throw new UsageError('--graph cannot be standard input. Import it first.')
  if (graph === undefined && readFlags.length > 0)
    throw new UsageError(`${readFlags[0]} needs --graph, the file to read.`)
}

/** Runs experiments one after another. With `output`, each one's results are saved as it ends. */
export async function runBenchmark(
  names: ExperimentName[],
  options: BenchOptions,
): Promise<BenchReport> {
  checkRequest(names, options)
  const {
    threads = availableCores(),
    turns = DEFAULT_TURNS,
    memoryBytes = DEFAULT_MEMORY_BYTES,
  } = options
  const output = options.output === undefined ? undefined : new ReportFolder(options.output)
  const report: BenchReport = {
    machine: {
      processor: cpus()[0]?.model ?? 'unknown',
      cores: availableCores(),
      memoryBytes: totalmem(),
      system: `${type()} ${machine()}`,
      node: process.version,
    },
    threads,
    turns,
    peers: {},
    tables: [],
    measurements: [],
    warnings: turns > 1 ? [] : ['One turn cannot show the noise. Raise --turns.'],
  }
  for (const experiment of names) {
    const { run, scale } = EXPERIMENTS[experiment]
    const settings = { ...options, threads, turns, memoryBytes, scale: options.scale ?? scale }
    const scratch = new ScratchFolder(options.scratch)
    try {
      const tables = await run(new Lab(settings, resolve(scratch.path), report))
      report.tables.push(...tables.map((table) => ({ experiment, ...table })))
      report.warnings.push(...tables.flatMap((table) => noiseWarning(table) ?? []))
    } finally {
      scratch.remove()
    }
    await output?.save(report)
  }
  return report
}
