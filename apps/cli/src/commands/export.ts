import { EXPORT_FORMATS, exportFormat, isStoreFolder } from '@graphmill/graph-io/internal'
import { refuseToOverwrite } from '@graphmill/runner/internal'
import { shellWord } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { type Context, withContext } from '../context.js'
import { describeGraph, graphFields } from '../describe-graph.js'
import { examples } from '../examples.js'
import { openGraph } from '../open-graph.js'
import { addCommonOptions, addReadOptions, type CommonFlags } from '../options.js'
import { flagsOf, type ReadFlags, readOptionsOf } from '../read-flags.js'

interface ExportFlags extends CommonFlags, ReadFlags {
  outputFormat?: string
}

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description('write a graph in another format')
    .argument('<graph>', 'a graph file, a store, or - for standard input')
    .argument('<file>', 'its extension picks the format; add .gz to compress')
    .option('--output-format <name>', EXPORT_FORMATS.join(', '))
  addCommonOptions(addReadOptions(command))
    .addHelpText(
      'after',
      examples(
        'export my-store edges.parquet',
        'export edges.csv matrix.mtx --undirected',
        'export web.txt web.adj --output-format ligra',
      ),
    )
    .action((path: string, file: string, flags: ExportFlags) =>
      withContext(flags, (context) => exportTo(path, file, flags, context)),
    )
}

async function exportTo(
  path: string,
  file: string,
  flags: ExportFlags,
  context: Context,
): Promise<void> {
  const { terminal, resources } = context
  // A store has no format to be read in, so there --format can only mean the output's.
  const formatIsOutput = isStoreFolder(path) && flags.outputFormat === undefined
  const format = exportFormat(
    file,
    formatIsOutput ? flags.format : flags.outputFormat,
    'outputFormat',
  )
  refuseToOverwrite(file, [path, flags.vertices])
  const session = await openGraph(
    path,
    readOptionsOf(formatIsOutput ? { ...flags, format: undefined } : flags),
    context,
  )
  const { files, readBack, warnings } = await session.export(file, { ...resources, format })
  const { graph } = session.store
  terminal.warn(warnings)
  const readWith = flagsOf(readBack)
  if (readWith.length > 0) {
    const words = readWith.map((word) => (word.startsWith('--') ? word : shellWord(word)))
    terminal.inform(`To get the same graph back, read it with ${words.join(' ')}`)
  }
  terminal.result({ ...graphFields(graph), format, files, readWith }, [
    `Wrote ${files.join(', ')} as ${format}: ${describeGraph(graph)}.`,
  ])
}
