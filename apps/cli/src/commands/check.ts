import { verifyStore } from '@graphmill/graph-io'
import { StoreError } from '@graphmill/runtime'
import { formatBytes, plural, stopwatch } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { withContext } from '../context.js'
import { describeGraph, graphFields } from '../describe-graph.js'
import { examples } from '../examples.js'
import { addCommonOptions, type CommonFlags } from '../options.js'

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .description('verify every checksum of a store')
    .argument('<store>', 'a folder made by import')
  addCommonOptions(command, { usesScratch: false })
    .addHelpText('after', examples('check my-store'))
    .action((store: string, flags: CommonFlags) =>
      withContext(flags, async ({ resources, terminal }) => {
        const elapsed = stopwatch()
        const { graph, files, bytes, damagedLayouts } = await verifyStore(store, resources)
        if (damagedLayouts.length > 0)
          throw new StoreError(
            `The graph is sound, but what was derived from it is damaged: ${damagedLayouts.join(', ')}. The next run that needs it builds it again. Check the disk.`,
          )
        terminal.result({ ...graphFields(graph), files, bytes, seconds: { check: elapsed() } }, [
          `${store} is sound: ${plural(files, 'file')}, ${formatBytes(bytes)}; ${describeGraph(graph)}.`,
        ])
      }),
    )
}
