import {
  ALGORITHM_NAMES,
  CATALOGUE,
  checkOptions,
  createJob,
  DIRECTIONS,
  findVertex,
  isAlgorithm,
  type Options,
  tracePath,
  verificationBytes,
  verify,
} from '@graphmill/algorithms'
import {
  type Job,
  type ParameterValue,
  ProgramModule,
  type Result,
  STRATEGIES,
} from '@graphmill/engine'
import { MAX_PARTITIONS } from '@graphmill/engine/disk'
import { RESULT_FORMATS, ResultFile } from '@graphmill/graph-io'
import { median, plural, stopwatch, UsageError } from '@graphmill/runtime'
import type { StoreReader } from '@graphmill/shard-format'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { type Context, withContext } from '../context.js'
import { AUTO, candidatesFor, chooseEngine, ENGINES, type EngineFlags } from '../engines.js'
import { graphFields, openGraph, refuseToOverwrite } from '../graph-argument.js'
import {
  addCommonOptions,
  addReadOptions,
  type CommonFlags,
  examples,
  type ReadFlags,
  readOptionsOf,
  realNumber,
  wholeNumber,
} from '../options.js'
import { describeRun, presentingBytes, presentResult } from '../present-result.js'
import { formatSeconds, table } from '../terminal.js'

interface RunFlags extends CommonFlags, ReadFlags, EngineFlags {
  source?: string
  target?: string
  direction?: string
  damping?: number
  iterations?: number
  tolerance?: number
  weighted?: boolean
  param?: Options
  output?: string
  outputFormat?: string
  top: number
  verify?: boolean
  repeat: number
}

export function addRun(program: Command): void {
  const algorithms = table(
    ALGORITHM_NAMES.map((name) => [`  ${name}`, CATALOGUE[name].description]),
  )
  const command = program
    .command('run')
    .description('run an algorithm, and print its summary and the top vertices')
    .argument('<algorithm>', 'a built-in (see below), or the path of your own module')
    .argument('<graph>', 'a graph file, a store, or - for standard input')
    .optionsGroup('Algorithm:')
    .option('--source <id>', 'where bfs and sssp start; personalises pagerank')
    .option('--target <id>', 'bfs, sssp: print a shortest path to this vertex')
    .addOption(
      new Option(
        '--direction <way>',
        'bfs, sssp: which way to follow edges (default: out)',
      ).choices(DIRECTIONS),
    )
    .option('--damping <d>', 'pagerank: chance of following an edge (default: 0.85)', realNumber)
    .option(
      '--iterations <n>',
      'pagerank: exactly so many rounds; cdlp (default: 10)',
      wholeNumber(0),
    )
    .option(
      '--tolerance <t>',
      'pagerank: stop at this L1 change of a round (default: 1e-7)',
      realNumber,
    )
    .option('--weighted', 'pagerank: follow edges in proportion to their weights')
    .option('--param <name=value>', 'for your own module; may be repeated', addParameter)
    .optionsGroup('Run and result:')
    .addOption(
      new Option('--engine <name>', 'what runs it')
        .choices([AUTO, ...ENGINES.map((engine) => engine.name)])
        .default(AUTO),
    )
    .option(
      '--partitions <p>',
      'vpart, psw, bishard: how many (default: from the memory)',
      wholeNumber(1, MAX_PARTITIONS),
    )
    .addOption(
      new Option('--strategy <name>', 'vpart: its own way (the default), or its baseline').choices(
        STRATEGIES,
      ),
    )
    .option('--output <file>', 'write every vertex to a .tsv, .csv, .jsonl or .parquet file')
    .option('--output-format <name>', RESULT_FORMATS.join(', '))
    .option('--top <n>', 'vertices to print', wholeNumber(0), 10)
    .option('--verify', 'check the answer with a simple serial method')
    .option('--repeat <n>', 'run so many times, and report the median time', wholeNumber(1), 1)
  addCommonOptions(addReadOptions(command))
    .addHelpText('after', `\nAlgorithms:\n${algorithms.join('\n')}`)
    .addHelpText(
      'after',
      examples(
        'run pagerank web.txt.gz --output ranks.tsv',
        'run sssp roads.gr --source 1 --target 977',
        'run wcc routes.csv --columns from,to --json',
        'run pagerank my-store --memory 256M',
        'run ./my-program.mjs my-store --param hops=3',
      ),
    )
    .action(async (algorithm: string, graph: string, flags: RunFlags) => {
      // Before any clean-up is due, so that Ctrl-C can simply end a module that hangs as it loads.
      const makeJob = await jobMaker(algorithm, flags)
      await withContext(flags, (context) => run(makeJob, graph, flags, context))
    })
}

function addParameter(text: string, earlier: Options = {}): Options {
  const [, name, spelled] = /^([^=]+)=(.*)$/s.exec(text) ?? []
  if (!name) throw new InvalidArgumentError('Write it as name=value.')
  // A number must survive being one: a 64-bit id, or 007, stays text.
  const isNumber = /^-?(0|[1-9]\d{0,14})(\.\d+)?(e[+-]?\d+)?$/i.test(spelled)
  const value: ParameterValue = isNumber
    ? Number(spelled)
    : /^(true|false)$/.test(spelled)
      ? spelled === 'true'
      : spelled
  return { ...earlier, [name]: value }
}

/** Checks the request before any file is read, and returns how to make the job once one is. */
async function jobMaker(algorithm: string, flags: RunFlags): Promise<(store: StoreReader) => Job> {
  const { source, target, direction, damping, iterations, tolerance, weighted } = flags
  const options = { source, target, direction, damping, iterations, tolerance, weighted }
  if (!/[/\\]|\.[cm]?[jt]s$/.test(algorithm)) {
    candidatesFor({ algorithm, parameters: checkOptions(algorithm, options) }, flags)
    if (flags.param)
      throw new UsageError(
        `--param is for your own modules. See \`graphmill help run\` for the options of ${algorithm}.`,
      )
    return (store) => createJob(algorithm, options, store)
  }
  if (flags.verify || target !== undefined)
    throw new UsageError(
      `--${flags.verify ? 'verify' : 'target'} works with built-in algorithms only.`,
    )
  const module = await ProgramModule.load(algorithm)
  const given = Object.entries({ direction, damping, iterations, tolerance, weighted }).filter(
    ([, value]) => value !== undefined,
  )
  const parameters = module.parameters({ ...Object.fromEntries(given), ...flags.param })
  return (store) =>
    module.job(store.graph, {
      parameters,
      source: source === undefined ? undefined : findVertex(store, source, 'source'),
    })
}

function claimOutput(
  graphPath: string,
  { output, outputFormat, vertices }: RunFlags,
  { defer }: Context,
): ResultFile | undefined {
  if (output === undefined) {
    if (outputFormat) throw new UsageError('--output-format needs --output, the file to write.')
    return undefined
  }
  refuseToOverwrite(output, [graphPath, vertices])
  const file = new ResultFile(output, outputFormat)
  defer(() => file.discard())
  return file
}

async function run(
  makeJob: (store: StoreReader) => Job,
  graphPath: string,
  flags: RunFlags,
  context: Context,
): Promise<void> {
  const { resources, terminal } = context
  const { team, signal, onProgress } = resources
  const output = claimOutput(graphPath, flags, context)
  const { store, importSeconds, report } = await openGraph(graphPath, readOptionsOf(flags), context)
  const job = await team.runSerially(() => makeJob(store), signal)
  const target = flags.target === undefined ? undefined : findVertex(store, flags.target, 'target')
  const entry = !job.program && isAlgorithm(job.algorithm) ? CATALOGUE[job.algorithm] : undefined

  const extraBytes =
    presentingBytes(store.graph, job, target !== undefined) +
    (output?.extraBytes ?? 0) +
    (flags.verify ? verificationBytes(store.graph, job) : 0)
  const { partitions, strategy } = flags
  const settings = { ...resources, partitions, strategy, durable: report === undefined }
  const { engine, memoryBytes, why } = chooseEngine(store, job, { flags, settings, extraBytes })
  if (why) terminal.inform(why)
  const preparing = stopwatch()
  const graph = await engine.prepare(
    store,
    { ...settings, memoryBytes: resources.memoryBytes - extraBytes },
    { signal, onProgress },
  )
  context.defer(() => graph.release())

  const seconds = {
    import: importSeconds,
    prepare: preparing(),
    compute: 0,
    trials: [] as number[],
  }
  const trial = async (): Promise<Result> => {
    const result = await graph.run(job, { signal, onProgress })
    seconds.prepare += result.seconds.prepare
    seconds.trials.push(result.seconds.compute)
    return result
  }
  for (let repeat = 1; repeat < flags.repeat; repeat++) await trial().then(() => {})
  const result = await trial()
  seconds.compute = median(seconds.trials)
  const timing = `${formatSeconds(seconds.compute)}${flags.repeat > 1 ? ` (the median of ${flags.repeat})` : ''}`
  terminal.inform(
    `Ran ${job.algorithm} on ${engine.name} with ${plural(team.threads, 'thread')} in ${timing}.`,
  )
  for (const line of describeRun(result)) terminal.inform(line)
  if (result.summary.converged === false && flags.iterations === undefined) {
    terminal.warn([
      `The tolerance was not reached in ${plural(result.iterations, 'round')}. Raise --tolerance, or lower --damping.`,
    ])
  }

  if (flags.verify) {
    await team.runSerially(() => verify(job, result), signal)
    terminal.inform('Verified.')
  }
  const { json, lines } = await team.runSerially(() => {
    const path =
      target === undefined ? undefined : { target, ranks: tracePath(job, result, target) }
    return presentResult(result, { entry, top: flags.top, path })
  }, signal)
  if (output) {
    terminal.warn(await output.write(result, { signal, onProgress }))
    terminal.inform(`Wrote ${plural(store.graph.vertices, 'row')} to ${output.path}.`)
  }
  const { iterations, summary, statistics } = result
  const facts = {
    algorithm: job.algorithm,
    engine: engine.name,
    threads: team.threads,
    estimatedBytes: memoryBytes,
    ...graphFields(store.graph),
  }
  terminal.result(
    { ...facts, iterations, summary, seconds, ...statistics, verified: flags.verify, ...json },
    lines,
  )
}
