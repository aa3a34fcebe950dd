import { writeSync } from 'node:fs'
import {
  ALGORITHM_NAMES,
  CATALOGUE,
  findVertex,
  isAlgorithm,
  tracePath,
  verificationBytes,
  verify,
} from '@graphmill/algorithms/internal'
import type { Job, Result } from '@graphmill/engine/internal'
import { EdgeGroupFile, ResultFile } from '@graphmill/graph-io/internal'
import {
  KIB,
  launcherOf,
  median,
  plural,
  statOf,
  stopwatch,
  UsageError,
} from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format/internal'
import type { Command } from 'commander'
import { type Context, withContext } from '../context.js'
import { QUICK_FILE_BYTES } from '../early-threads.js'
import { allowedBy, chooseEngine, engineSettingsOf, firstEngineFor } from '../engines.js'
import { examples } from '../examples.js'
import { graphFields, type OpenedGraph, openGraph } from '../graph-argument.js'
import { jobMaker } from '../job-argument.js'
import { addCommonOptions, addReadOptions } from '../options.js'
import { refuseToOverwrite } from '../paths.js'
import { describeRun, presentingBytes, presentResult } from '../present-result.js'
import { readOptionsOf } from '../read-flags.js'
import { addRunOptions, type RunFlags } from '../run-options.js'
import { settleStore } from '../settle-store.js'
import { sliceIfPlain } from '../sliced-argument.js'
import { openStream } from '../stream-argument.js'
import { formatSeconds, table } from '../terminal.js'

const SMALL_FILE_BYTES = 512 * KIB
const FEW_ROUNDS = 100
/** These take no longer than reading their graph does. */
const LINEAR = ['bfs', 'sssp', 'pagerank', 'wcc']
const INFLATED_BYTES_PER_BYTE = 4

/** Whether starting threads would take longer than the whole job. */
function isQuick(algorithm: string, graphPath: string, flags: RunFlags): boolean {
  const file = statOf(graphPath)
  const rounds = flags.repeat * Number(flags.iterations ?? 1)
  const isLight = isAlgorithm(algorithm) && algorithm !== 'betweenness' && rounds <= FEW_ROUNDS
  const quickBytes =
    QUICK_FILE_BYTES / (/\.(gz|parquet)$/i.test(graphPath) ? INFLATED_BYTES_PER_BYTE : 1)
  const mostBytes = LINEAR.includes(algorithm) && flags.repeat === 1 ? quickBytes : SMALL_FILE_BYTES
  const isSmall = file?.isFile() === true && file.size <= mostBytes && !flags.vertices
  return isLight && isSmall && allowedBy(flags)[0] === 'ligra'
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
  addCommonOptions(addReadOptions(addRunOptions(command)))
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
      const world =
        flags.transport === 'mpi'
          ? await (await import('@graphmill/graphslice')).joinMpi()
          : undefined
      if (world && world.rank > 0) {
        world.onAbort = () => writeSync(2, `error: Rank ${world.rank} ended before the job did.\n`)
        return world.serve()
      }
      const chosen = engineSettingsOf(flags)
      // Before any clean-up is due, so that Ctrl-C can simply end a module that hangs as it loads.
      const makeJob = await jobMaker(algorithm, flags)
      // A rank is one worker, and its neighbours have the host's other cores.
      const threads = flags.threads ?? (world || isQuick(algorithm, graph, flags) ? 1 : undefined)
      await withContext({ ...flags, threads }, (context) =>
        run(makeJob, graph, flags, { ...context, chosen }),
      )
    })
}

function claimOutput(
  graphPath: string,
  { output, outputFormat, vertices, stream }: RunFlags,
  { defer }: Context,
): ResultFile | undefined {
  if (output === undefined) {
    if (outputFormat) throw new UsageError('--output-format needs --output, the file to write.')
    return undefined
  }
  refuseToOverwrite(output, [graphPath, vertices, stream])
  const file = new ResultFile(output, outputFormat)
  defer(() => file.discard())
  return file
}

function claimEdgeOutput(
  graphPath: string,
  { edgeOutput, output, vertices }: RunFlags,
  { defer }: Context,
) {
  if (edgeOutput === undefined) return undefined
  if (edgeOutput === output) throw new UsageError('--edge-output and --output must be two files.')
  refuseToOverwrite(edgeOutput, [graphPath, vertices])
  const file = new EdgeGroupFile(edgeOutput)
  defer(() => file.discard())
  return file
}

async function run(
  makeJob: (store: StoreReader) => Job,
  graphPath: string,
  flags: RunFlags,
  context: Context & { chosen: ReturnType<typeof engineSettingsOf> },
): Promise<void> {
  const { resources, terminal } = context
  const { team, signal, onProgress } = resources
  if (flags.transport === undefined && Number(launcherOf(process.env).ranks) > 1)
    terminal.warn(['Each rank runs the whole job by itself. Pass --transport mpi to share it.'])
  const mayHold = allowedBy(flags)[0] === 'ligra'
  if (mayHold) (await firstEngineFor(flags)).warmUp?.(team)
  const output = claimOutput(graphPath, flags, context)
  const edgeOutput = claimEdgeOutput(graphPath, flags, context)
  const stream = openStream(graphPath, flags, context)
  const sliced = await sliceIfPlain(graphPath, flags, { ...resources, ...context.chosen }, context)
  const opened: OpenedGraph =
    sliced ?? (await openGraph(graphPath, readOptionsOf(flags), context, { mayHold }))
  const { temporary, importSeconds } = opened
  const job = await team.runSerially(() => makeJob(opened.store), signal)
  const target =
    flags.target === undefined ? undefined : findVertex(opened.store, flags.target, 'target')
  const entry = !job.program && isAlgorithm(job.algorithm) ? CATALOGUE[job.algorithm] : undefined

  const { graph: info, bufferedBytes } = opened.store
  const ownBytes =
    bufferedBytes +
    presentingBytes(info, job, target !== undefined) +
    (output?.extraBytes ?? 0) +
    (edgeOutput?.bytesFor(info) ?? 0) +
    (flags.verify ? verificationBytes(info, job) : 0)
  const settings = { ...resources, ...context.chosen, stream, durable: temporary === undefined }
  if (temporary)
    await settleStore(temporary, job, { flags, settings, extraBytes: ownBytes }, resources)
  const { store } = opened
  const extraBytes = ownBytes + (temporary?.heldBytes ?? 0)
  const { engine, memoryBytes, codec, why } = await chooseEngine(store, job, {
    flags,
    settings,
    extraBytes,
  })
  if (why) terminal.inform(why)
  const preparing = stopwatch()
  const graph =
    sliced?.graph ??
    (await engine.prepare(
      store,
      { ...settings, codec, memoryBytes: resources.memoryBytes - extraBytes },
      { signal, onProgress },
    ))
  context.defer(() => graph.release())

  const seconds = {
    import: importSeconds,
    prepare: preparing(),
    compute: 0,
    trials: [] as number[],
    output: undefined as number | undefined,
  }
  const trial = async (): Promise<Result> => {
    const result = await graph.run(job, { signal, onProgress })
    seconds.prepare += result.seconds.prepare
    seconds.trials.push(result.seconds.compute)
    return result
  }
  for (let repeat = 1; repeat < flags.repeat; repeat++)
    await trial().then((each) => each.recycle?.())
  const result = await trial()
  seconds.compute = median(seconds.trials)
  const { workers } = result.statistics
  const timing = `${formatSeconds(seconds.compute)}${flags.repeat > 1 ? ` (the median of ${flags.repeat})` : ''}`
  terminal.inform(
    `Ran ${job.algorithm} on ${engine.name} with ${workers ? plural(Number(workers), 'worker') : plural(team.threads, 'thread')} in ${timing}.`,
  )
  for (const line of describeRun(result)) terminal.inform(line)
  terminal.warn(result.notes ?? [])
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
    const writing = stopwatch()
    terminal.warn(await output.write(result, { team, signal, onProgress }))
    seconds.output = writing()
    terminal.inform(
      `Wrote ${result.hasGaps ? 'the result' : plural(result.store.graph.vertices, 'row')} to ${output.path}.`,
    )
  }
  if (edgeOutput && result.groupOfEdge) {
    terminal.warn(await edgeOutput.write(store, result.groupOfEdge, { signal, onProgress }))
    terminal.inform(`Wrote the edges to ${edgeOutput.path}.`)
  }
  const { iterations, summary, statistics } = result
  const facts = {
    algorithm: job.algorithm,
    engine: engine.name,
    threads: team.threads,
    estimatedBytes: sliced ? undefined : memoryBytes,
    ...graphFields(result.store.graph),
  }
  terminal.result(
    { ...facts, iterations, summary, seconds, ...statistics, verified: flags.verify, ...json },
    lines,
  )
}
