import { EXPORT_FORMATS, exportFormat, isStoreFolder } from '@graphmill/graph-io/internal'
import {
  ALGORITHM_OPTIONS,
  checkSeveral,
  ENGINE_OPTIONS,
  exportWith,
  type JobOptions,
  refuseToOverwrite,
} from '@graphmill/runner/internal'
import { UsageError } from '@graphmill/runtime'
import { option, STANDARD_OUTPUT, say, shellWord } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { type Context, withContext } from '../context.js'
import { describeGraph, graphFields } from '../describe-graph.js'
import { describeOutput } from '../describe-output.js'
import { examples } from '../examples.js'
import { narrator } from '../narrator.js'
import { openGraph } from '../open-graph.js'
import {
  addCommonOptions,
  addReadOptions,
  type CommonFlags,
  GRAPH_ARGUMENT,
  growingList,
} from '../options.js'
import { flagsOf, type ReadFlags, readOptionsOf } from '../read-flags.js'
import { addJobOptions, FOR_RUN_ONLY } from '../run-options.js'

interface ExportFlags extends CommonFlags, ReadFlags, JobOptions {
  param?: JobOptions['parameters']
}

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description('write a graph in another format')
    .argument('<graph>', GRAPH_ARGUMENT)
    .argument(
      '<file>',
      'its extension picks the format; add .gz to compress; - for standard output',
    )
    .option('--output-format <name>', EXPORT_FORMATS.join(', '))
    .option(
      '--with <algorithms>',
      'run these, and write their values as attributes of the vertices',
      growingList,
    )
  addCommonOptions(addReadOptions(addJobOptions(command, FOR_RUN_ONLY)))
    .addHelpText(
      'after',
      examples(
        'export my-store edges.parquet',
        'export my-store graph.gexf --with pagerank,leiden',
        'export edges.csv matrix.mtx --undirected',
        'export web.txt web.adj --output-format ligra',
      ),
    )
    .action((path: string, file: string, flags: ExportFlags) =>
      withContext({ ...flags, sendsData: file === STANDARD_OUTPUT }, (context) =>
        exportTo(path, file, flags, context),
      ),
    )
}

async function exportTo(
  path: string,
  file: string,
  flags: ExportFlags,
  context: Context,
): Promise<void> {
  const { terminal } = context
  // A store has no format to be read in, so there --format can only mean the output's.
  const formatIsOutput = isStoreFolder(path) && flags.outputFormat === undefined
  const format = exportFormat(
    file,
    formatIsOutput ? flags.format : flags.outputFormat,
    'outputFormat',
  )
  refuseToOverwrite(file, [path, flags.vertices, flags.within, flags.sources])
  const { with: algorithms, param: parameters, outputFormat: _, ...others } = flags
  const options = { ...others, parameters }
  const stray = [
    ...ALGORITHM_OPTIONS.keys(),
    ...ENGINE_OPTIONS.keys(),
    'source',
    'sources',
    'target',
    'parameters',
  ].find((name) => Reflect.get(options, name) !== undefined)
  if (stray && !algorithms)
    throw new UsageError(say`${option(stray)} needs ${option('with')}, the algorithms to run.`)
  const requests = algorithms ? await checkSeveral(algorithms, options) : []
  const session = await openGraph(
    path,
    readOptionsOf(formatIsOutput ? { ...flags, format: undefined } : flags),
    context,
  )
  const { files, readBack, warnings } = await exportWith(
    session,
    { path: file, format },
    requests,
    narrator(context),
  )
  const { graph } = session.store
  terminal.warn(warnings)
  const readWith = flagsOf(readBack)
  if (readWith.length > 0) {
    const words = readWith.map((word) => (word.startsWith('--') ? word : shellWord(word)))
    terminal.inform(`To get the same graph back, read it with ${words.join(' ')}`)
  }
  terminal.result(
    { ...graphFields(graph), format, files, readWith },
    describeOutput(
      files.join(', '),
      (names) => `Wrote ${names} as ${format}: ${describeGraph(graph)}.`,
    ),
  )
}
