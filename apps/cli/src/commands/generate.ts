import { generateGraph } from '@graphmill/graph-io'
import {
  GENERATED_FORMATS,
  GENERATOR_DEFAULTS,
  GENERATORS,
  type GeneratorSpec,
} from '@graphmill/graph-io/internal'
import { UsageError } from '@graphmill/runtime'
import { plural, STANDARD_OUTPUT } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { Argument } from '../commander.js'
import { withContext } from '../context.js'
import { describeOutput } from '../describe-output.js'
import { examples } from '../examples.js'
import { addCommonOptions, type CommonFlags, wholeNumber } from '../options.js'

type GenerateFlags = CommonFlags & Partial<Omit<GeneratorSpec, 'kind'>> & { outputFormat?: string }

export function addGenerate(program: Command): void {
  const { scale, edgeFactor, seed } = GENERATOR_DEFAULTS
  const command = program
    .command('generate')
    .description('write a seeded Kronecker, uniform or grid graph as an edge list')
    .addArgument(new Argument('<kind>', 'the model').choices(GENERATORS))
    .argument(
      '<file>',
      'a .txt, .el, .csv or .tsv file; add .gz to compress; - for standard output',
    )
    .option('--output-format <name>', GENERATED_FORMATS.join(', '))
    .option('--scale <s>', `2^s vertex ids (default: ${scale})`, wholeNumber(0))
    .option(
      '--edge-factor <k>',
      `kron, uniform: edges drawn per id (default: ${edgeFactor})`,
      wholeNumber(0),
    )
    .option('--seed <n>', `the same seed gives the same file (default: ${seed})`, wholeNumber(0))
    .option('--weighted', 'add whole weights from 1 to 255')
  addCommonOptions(command, { usesScratch: false })
    .addHelpText(
      'after',
      examples(
        'generate kron kron20.el --scale 20',
        'generate grid roads.txt --scale 16 --weighted',
      ),
    )
    .action((kind: GeneratorSpec['kind'], file: string, flags: GenerateFlags) =>
      withContext(
        { ...flags, sendsData: file === STANDARD_OUTPUT },
        async ({ resources, terminal }) => {
          if (kind === 'grid' && flags.edgeFactor !== undefined)
            throw new UsageError('--edge-factor does not apply to a grid. Leave it out.')
          const lines = await generateGraph(kind, file, {
            ...flags,
            ...resources,
            format: flags.outputFormat,
          })
          if (kind === 'grid')
            terminal.inform('Each link of the grid is listed once: read it with --undirected.')
          terminal.result(
            { kind, file, lines },
            describeOutput(file, (name) => `Wrote ${plural(lines, 'edge')} to ${name}.`),
          )
        },
      ),
    )
}
