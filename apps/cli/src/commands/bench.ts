import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import {
  type BenchOptions,
  describeSetting,
  EXPERIMENTS,
  type ExperimentName,
  formatTable,
  runBenchmark,
  type Table,
} from '@graphmill/bench'
import { isStoreFolder } from '@graphmill/graph-io/internal'
import type { Command } from 'commander'
import { withContext } from '../context.js'
import { examples } from '../examples.js'
import { addCommonOptions, addReadOptions, type CommonFlags, wholeNumber } from '../options.js'
import { flagsOf, type ReadFlags, readOptionsOf } from '../read-flags.js'
import { table } from '../table.js'

type BenchFlags = CommonFlags & ReadFlags & Omit<BenchOptions, 'command'>

export function addBench(program: Command): void {
  const experiments = table(
    Object.entries(EXPERIMENTS).map(([name, { description, takesGraph }]) => [
      `  ${name}${takesGraph ? ' *' : ''}`,
      description,
    ]),
  )
  const command = program
    .command('bench')
    .description('measure speed and memory, beside other tools if they are there')
    .argument(
      '[experiment...]',
      'what to measure (see below; default: text and engines, on a small graph)',
    )
    .option('--graph <graph>', 'your own file or store, in place of generated graphs')
    .option('--edge-factor <k>', 'edges drawn for each id (default: 16)', wholeNumber(1))
    .option(
      '--scale <s>',
      "generated graphs have up to 2^s vertex ids (default: the experiment's own)",
      wholeNumber(4, 27),
    )
    .option('--turns <n>', 'how often the rivals take turns (default: 3)', wholeNumber(1))
    .option('--output <folder>', 'write results.json and report.html here')
    .optionsGroup('Peers (optional; looked for on the PATH and among installed packages):')
    .option('--gap <folder>', "the GAP Benchmark Suite's built programs")
    .option('--ligra <folder>', "Ligra's applications, built with OpenMP")
    .option('--graphchi <folder>', "where GraphChi's examples were built")
    .option('--gridgraph <folder>', 'where GridGraph was built')
    .option('--python <program>', 'a Python that has igraph or NetworKit')
    .option(
      '--graphology <folder>',
      'a project that has graphology, with its metrics or shortest-path package',
    )
    .option(
      '--mpirun <words>',
      "what starts an MPI job, such as 'mpirun --bind-to none'",
      (words) => words.trim().split(/\s+/),
    )
  addCommonOptions(addReadOptions(command), {
    memory: 'cap for the disk engines and imports (default: 256M)',
  })
    .addHelpText('after', `\nExperiments (* takes --graph):\n${experiments.join('\n')}`)
    .addHelpText(
      'after',
      examples(
        'bench',
        'bench --graph web.txt --output report',
        'bench kernels text --gap ../gapbs',
      ),
    )
    .action((names: ExperimentName[], flags: BenchFlags) =>
      // The cap is for the processes that are measured.
      withContext({ ...flags, memory: undefined }, async ({ resources, terminal }) => {
        const report = await runBenchmark(names.length > 0 ? names : usualExperiments(flags), {
          ...flags,
          scale:
            flags.scale ??
            (names.length > 0 || flags.graph ? undefined : EXPERIMENTS.engines.scale),
          ...resources,
          command: fileURLToPath(new URL('./main.js', import.meta.url)),
          threads: resources.team.threads,
          memoryBytes: flags.memory,
          readFlags: flagsOf({
            ...readOptionsOf(flags),
            ...(flags.vertices && { vertices: resolve(flags.vertices) }),
          }),
        })
        terminal.warn(report.warnings)
        terminal.result(report, [...describeSetting(report), ...report.tables.flatMap(linesOf)])
        if (flags.output) terminal.inform(`Wrote results.json and report.html to ${flags.output}.`)
      }),
    )
}

/** A store has no text to start from. */
const usualExperiments = ({ graph }: BenchFlags): ExperimentName[] =>
  graph !== undefined && isStoreFolder(graph) ? ['engines'] : ['text', 'engines']

function linesOf(measured: Table): string[] {
  const { cells, numberColumns } = formatTable(measured)
  return [
    '',
    measured.title,
    ...table(cells, numberColumns),
    ...(measured.note ? [measured.note] : []),
  ]
}
