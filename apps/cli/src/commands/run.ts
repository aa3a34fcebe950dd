import { writeSync } from 'node:fs'
import { ALGORITHMS } from '@graphmill/algorithms/internal'
import {
  checkRequest,
  type FrontEnd,
  joinMpi,
  type Request,
  runOnce,
  topBytes,
} from '@graphmill/runner/internal'
import { KIB, launcherOf, plural, statOf } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { type Context, withContext } from '../context.js'
import { graphFields, tellOfReading } from '../describe-graph.js'
import { QUICK_FILE_BYTES } from '../early-threads.js'
import { examples } from '../examples.js'
import { addCommonOptions, addReadOptions } from '../options.js'
import { describeRun, presentResult } from '../present-result.js'
import { readOptionsOf } from '../read-flags.js'
import { addRunOptions, type RunFlags } from '../run-options.js'
import { openStream } from '../stream-argument.js'
import { formatSeconds, table } from '../terminal.js'

const SMALL_FILE_BYTES = 512 * KIB
const FEW_ROUNDS = 100
const INFLATED_BYTES_PER_BYTE = 4

/** Whether starting threads would take longer than the whole job. */
function isQuick({ algorithm, engines }: Request, graphPath: string, flags: RunFlags): boolean {
  if (!algorithm || algorithm.work === 'a pass for each vertex') return false
  const file = statOf(graphPath)
  const quickBytes =
    QUICK_FILE_BYTES /
    (/\.(gz|bz2|xz|zst|zip|tgz|parquet)$/i.test(graphPath) ? INFLATED_BYTES_PER_BYTE : 1)
  const mostBytes =
    algorithm.work === 'a few passes' && flags.repeat === 1 ? quickBytes : SMALL_FILE_BYTES
  const isSmall = file?.isFile() === true && file.size <= mostBytes && !flags.vertices
  const rounds = flags.repeat * (flags.iterations ?? 1)
  return isSmall && rounds <= FEW_ROUNDS && engines[0].worksIn === 'memory'
}

export function addRun(program: Command): void {
  const algorithms = table(
    Object.values(ALGORITHMS).map(({ name, description }) => [`  ${name}`, description]),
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
      const world = flags.transport === 'mpi' ? await joinMpi() : undefined
      if (world && world.rank > 0) {
        world.onAbort = () => writeSync(2, `error: Rank ${world.rank} ended before the job did.\n`)
        return world.serve()
      }
      // Before any clean-up is due, so that Ctrl-C can simply end a module that hangs as it loads.
      const request = await checkRequest(algorithm, { ...flags, parameters: flags.param })
      // An MPI process is one worker, and its neighbours have the host's other cores.
      const threads = flags.threads ?? (world || isQuick(request, graph, flags) ? 1 : undefined)
      await withContext({ ...flags, threads }, (context) => {
        if (flags.transport === undefined && Number(launcherOf(process.env).ranks) > 1)
          context.terminal.warn([
            'Each rank runs the whole job by itself. Pass --transport mpi to share it.',
          ])
        const front = commandFrontEnd(graph, flags, context)
        return runOnce(graph, readOptionsOf(flags), request, context.resources, front)
      })
    })
}

/** Tells of each step as it ends. */
function commandFrontEnd(graph: string, flags: RunFlags, context: Context): FrontEnd<void> {
  const { terminal } = context
  const { team, signal, onProgress } = context.resources
  return {
    signal,
    onProgress,
    changes: openStream(graph, flags, context),
    needsNoStore: true,
    bytesFor: (store, job) => topBytes(store.graph, job),
    onWarnings: (warnings) => terminal.warn(warnings),
    onRead: (reading) => tellOfReading(graph, reading, terminal),
    onChosen: (why) => terminal.inform(why),
    onRun({ job, result, engine, seconds }) {
      const { workers } = result.statistics
      const parallelism = workers
        ? plural(Number(workers), 'worker')
        : plural(team.threads, 'thread')
      const trials = flags.repeat > 1 ? ` (the median of ${flags.repeat})` : ''
      terminal.inform(
        `Ran ${job.algorithm} on ${engine} with ${parallelism} in ${formatSeconds(seconds.compute)}${trials}.`,
      )
      for (const line of describeRun(result)) terminal.inform(line)
    },
    onVerified: () => terminal.inform('Verified.'),
    onWritten(what, path, { result }) {
      const isWhole = what === 'result' && !result.hasGaps
      terminal.inform(
        `Wrote ${isWhole ? plural(result.store.graph.vertices, 'row') : `the ${what}`} to ${path}.`,
      )
    },
    async show(outcome) {
      const { job, result, engine, estimatedBytes, seconds } = outcome
      const { iterations, summary, statistics } = result
      const { json, lines } = await team.runSerially(
        () => presentResult(outcome, flags.top),
        signal,
      )
      const facts = { algorithm: job.algorithm, engine, threads: team.threads, estimatedBytes }
      const figures = {
        ...graphFields(result.store.graph),
        iterations,
        summary,
        seconds,
        ...statistics,
      }
      terminal.result({ ...facts, ...figures, verified: flags.verify, ...json }, lines)
      team.skipCollections()
    },
  }
}
