import { dirname, extname } from 'node:path'
import { importGraph } from '@graphmill/graph-io'
import { InputError } from '@graphmill/runtime'
import { isFile, stopwatch } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { withContext } from '../context.js'
import { describeGraph, graphFields, tellOfReading } from '../describe-graph.js'
import { examples, QUOTE_THE_PATTERN } from '../examples.js'
import { addCommonOptions, addReadOptions, type CommonFlags, GRAPH_ARGUMENT } from '../options.js'
import { type ReadFlags, readOptionsOf } from '../read-flags.js'
import { formatSeconds } from '../terminal.js'

interface ImportFlags extends CommonFlags, ReadFlags {
  force?: boolean
}

export function addImport(program: Command): void {
  const command = program
    .command('import')
    .description('build a store from a graph file, so that later commands start at once')
    .argument('<file>', GRAPH_ARGUMENT)
    .argument('<store>', 'the folder to create')
    .option('--force', 'replace the store if there is one')
  addCommonOptions(addReadOptions(command))
    .addHelpText(
      'after',
      examples(
        'import friends.txt.gz friends --undirected',
        'import ratings.csv ratings --bipartite --columns userId,movieId,rating',
        'import friends core --largest-component',
        'import friends friends-local --order locality',
        'import crawl.txt crawl --memory 256M --scratch /mnt/big',
      ),
    )
    .action((file: string, store: string, flags: ImportFlags) =>
      withContext(flags, async (context) => {
        if (isFile(store) && dirname(store) === dirname(file) && extname(store) === extname(file))
          throw new InputError(
            `${store} exists and is not a store, so it is left alone. Choose another path for the store. ${QUOTE_THE_PATTERN}`,
          )
        const elapsed = stopwatch()
        const options = { ...readOptionsOf(flags), force: flags.force, ...context.resources }
        const report = await importGraph(file, store, options)
        tellOfReading(file, report, context.terminal)
        const { graph, format, repeats, rows } = report
        const seconds = elapsed()
        const json = { ...graphFields(graph), format, repeats, rows, seconds: { import: seconds } }
        context.terminal.result(json, [
          `Built ${store} in ${formatSeconds(seconds)}: ${describeGraph(graph)}.`,
        ])
      }),
    )
}
