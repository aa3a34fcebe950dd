import {
  drawPicture,
  PICTURE_DEFAULTS,
  PICTURE_FORMATS,
  type PictureOptions,
  settingsOf,
} from '@graphmill/draw/internal'
import { plural, STANDARD_OUTPUT } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { Option } from '../commander.js'
import { type Context, withContext } from '../context.js'
import { graphFields } from '../describe-graph.js'
import { describeOutput } from '../describe-output.js'
import { examples } from '../examples.js'
import { narrator } from '../narrator.js'
import { openGraph } from '../open-graph.js'
import {
  addCommonOptions,
  addReadOptions,
  type CommonFlags,
  GRAPH_ARGUMENT,
  wholeNumber,
} from '../options.js'
import { type ReadFlags, readOptionsOf } from '../read-flags.js'
import { addJobOptions, FOR_RUN_ONLY } from '../run-options.js'

interface DrawFlags extends CommonFlags, ReadFlags, PictureOptions {
  param?: PictureOptions['parameters']
}

export function addDraw(program: Command): void {
  const { colour, size, limit } = PICTURE_DEFAULTS
  const command = program
    .command('draw')
    .description('draw a graph, as a page to explore or a still picture')
    .argument('<graph>', GRAPH_ARGUMENT)
    .argument('<file>', 'a name that ends in .html or .svg, or - for standard output')
    .optionsGroup('Picture:')
    .option('--colour <name>', `an algorithm, your own module or an attribute (default: ${colour})`)
    .option('--color <name>', 'the same as --colour')
    .option('--size <name>', `as --colour, but it must give numbers (default: ${size})`)
    .option('--label <name>', 'the attribute that names the vertices (default: their ids)')
    .option(
      '--limit <n>',
      `above so many vertices, draw their communities (default: ${limit})`,
      wholeNumber(1),
    )
    .option('--title <text>', 'the heading (default: the numbers of vertices and edges)')
    .addOption(
      new Option(
        '--output-format <name>',
        'default: by the name, or svg for standard output',
      ).choices(PICTURE_FORMATS),
    )
  addCommonOptions(addReadOptions(addJobOptions(command, FOR_RUN_ONLY)))
    .addHelpText(
      'after',
      examples(
        'draw edges.csv graph.html',
        'draw edges.csv graph.svg --vertices people.csv --label name --colour country',
        'draw my-store ego.html --around 42 --hops 2',
        'draw my-store hops.html --colour bfs --source 42 --size degree',
      ),
    )
    .action((path: string, file: string, flags: DrawFlags) =>
      withContext({ ...flags, sendsData: file === STANDARD_OUTPUT }, (context) =>
        drawTo(path, file, flags, context),
      ),
    )
}

async function drawTo(path: string, file: string, flags: DrawFlags, context: Context) {
  const { param: parameters, ...others } = flags
  const settings = settingsOf(file, { ...others, parameters })
  let fields: object = {}
  const drawn = await drawPicture(
    settings,
    [path, flags.vertices, flags.within],
    async (action) => {
      const session = await openGraph(path, readOptionsOf(flags), context)
      fields = graphFields(session.store.graph)
      return action(session)
    },
    narrator(context),
  )
  const shown = drawn.grouped
    ? `the graph's communities, as ${plural(drawn.vertices, 'circle')} and ${plural(drawn.edges, 'line')},`
    : `${plural(drawn.vertices, 'vertex', 'vertices')} and ${plural(drawn.edges, 'edge')}`
  context.terminal.result(
    { ...fields, format: settings.format, files: [file], drawn },
    describeOutput(file, (name) => `Drew ${shown} in ${name}.`),
  )
}
