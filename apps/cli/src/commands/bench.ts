import { fileURLToPath } from 'node:url'
import type { ExperimentName, Table } from '@graphmill/bench'
import { EXPERIMENT_NAMES, runExperiment } from '@graphmill/bench'
import { formatBytes, formatCount, MIB, plural } from '@graphmill/runtime'
import { Argument, type Command } from 'commander'
import { withContext } from '../context.js'
import { addCommonOptions, type CommonFlags, examples, wholeNumber } from '../options.js'
import { table } from '../terminal.js'

interface BenchFlags extends CommonFlags {
  scale: number
  turns: number
  gap?: string
  graphchi?: string
  gridgraph?: string
  mpirun?: string[]
}

/** The cap of the experiments about memory, unless `--memory` gives another. */
const TIGHT_MEMORY_BYTES = 256 * MIB

export function addBench(program: Command): void {
  const command = program
    .command('bench')
    .description('measure speed and memory on generated graphs')
    .addArgument(new Argument('<experiment>', 'what to measure').choices(EXPERIMENT_NAMES))
    .option('--scale <s>', 'graphs have 2^s vertex ids', wholeNumber(4, 28), 22)
    .option('--turns <n>', 'how often the rivals take turns', wholeNumber(1), 3)
    .option('--gap <folder>', "the GAP Benchmark Suite's built programs")
    .option('--graphchi <folder>', "where GraphChi's examples were built")
    .option('--gridgraph <folder>', 'where GridGraph was built')
    .option(
      '--mpirun <words>',
      "what starts an MPI job, such as 'mpirun --bind-to none'",
      (words) => words.trim().split(/\s+/),
    )
  addCommonOptions(command)
    .addHelpText('after', examples('bench kernels --gap ../gapbs', 'bench import --memory 256M'))
    .action((experiment: ExperimentName, flags: BenchFlags) =>
      withContext(flags, async ({ resources, terminal }) => {
        const report = await runExperiment(experiment, {
          ...flags,
          ...resources,
          command: fileURLToPath(new URL('./main.js', import.meta.url)),
          threads: resources.team.threads,
          memoryBytes: flags.memory ?? TIGHT_MEMORY_BYTES,
        })
        const { processor, cores, memoryBytes, node } = report.machine
        terminal.result(report, [
          `${processor}, ${plural(cores, 'core')}, ${formatBytes(memoryBytes)}, Node ${node}; ${plural(report.threads, 'thread')}, scale ${report.scale}`,
          ...report.tables.flatMap(linesOf),
        ])
      }),
    )
}

function linesOf({ title, rows }: Table): string[] {
  const names = Object.keys(rows[0])
  const cell = (value: string | number | undefined) => {
    if (typeof value !== 'number') return value ?? '-'
    return Number.isInteger(value) || value >= 100
      ? formatCount(Math.round(value))
      : value.toPrecision(3)
  }
  const figures = [...names.keys()].filter((column) => typeof rows[0][names[column]] !== 'string')
  return [
    '',
    title,
    ...table([names, ...rows.map((row) => names.map((name) => cell(row[name])))], figures),
  ]
}
