import { updateStore } from '@graphmill/graph-io'
import { displayName } from '@graphmill/graph-io/internal'
import { plural, stopwatch } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { withContext } from '../context.js'
import {
  describeGraph,
  describeKept,
  describeRepeats,
  describeUpdate,
  graphFields,
} from '../describe-graph.js'
import { examples } from '../examples.js'
import { addCommonOptions, addReadOptions, type CommonFlags } from '../options.js'
import { type ReadFlags, readOptionsOf } from '../read-flags.js'
import { formatSeconds } from '../terminal.js'

interface UpdateFlags extends CommonFlags, ReadFlags {
  add?: string
  remove?: string
  merge?: boolean
}

export function addUpdate(program: Command): void {
  const command = program
    .command('update')
    .description("add and remove a store's edges, all or nothing")
    .argument('<store>', 'a folder made by import')
    .option('--add <file>', 'new edges with any new vertices, and new weights for old edges')
    .option('--remove <file>', 'edges to remove first; their vertices stay')
    .option('--merge', "merge the buffered updates into the store's files now")
  addCommonOptions(addReadOptions(command, { isUpdate: true }))
    .addHelpText(
      'after',
      examples(
        'update friends --add today.txt --remove ended.txt',
        'update calls --add calls.csv --columns from,to,minutes --duplicates sum',
      ),
    )
    .action((store: string, flags: UpdateFlags) =>
      withContext(flags, async ({ resources, terminal }) => {
        const elapsed = stopwatch()
        const { add, remove, merge } = flags
        const report = await updateStore(store, {
          ...readOptionsOf(flags),
          ...resources,
          add,
          remove,
          merge,
        })
        const seconds = elapsed()
        const { graph, read, warnings, notes: _, ...counts } = report
        for (const each of read) {
          terminal.inform(
            `Read ${displayName(each.file)} as ${each.description}: ${plural(each.graph.edges, 'edge')}${describeKept(each.rows)}${describeRepeats(each.repeats)}.`,
          )
          terminal.warn(each.graph.vertices > 0 || each.rows ? each.warnings : [])
        }
        terminal.warn(warnings)
        if (counts.missing > 0)
          terminal.warn([
            `${plural(counts.missing, 'edge')} to remove ${counts.missing > 1 ? 'were' : 'was'} not in the graph.`,
          ])
        terminal.result({ ...graphFields(graph), ...counts, seconds: { update: seconds } }, [
          `Updated ${store} in ${formatSeconds(seconds)}: ${describeUpdate(report)}.`,
          `It now has ${describeGraph(graph)}.`,
        ])
      }),
    )
}
