import { writeSync } from 'node:fs'
import { ALGORITHMS } from '@graphmill/algorithms/internal'
import {
  checkRequest,
  checkSeveral,
  type FrontEnd,
  joinMpi,
  type Request,
  runOnce,
  runSeveral,
  topBytes,
} from '@graphmill/runner/internal'
import { UsageError } from '@graphmill/runtime'
import {
  endOnSignals,
  KIB,
  launcherOf,
  Spool,
  STANDARD_OUTPUT,
  statOf,
} from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { type Context, withContext } from '../context.js'
import { graphFields, tellOfReading } from '../describe-graph.js'
import { QUICK_FILE_BYTES } from '../early-threads.js'
import { examples } from '../examples.js'
import { narrator } from '../narrator.js'
import { addCommonOptions, addReadOptions, GRAPH_ARGUMENT, listOf } from '../options.js'
import { resultFields, resultText } from '../present-result.js'
import {
  JsonText,
  jsonList,
  jsonObject,
  keep,
  LINE_END,
  linesOf,
  type Printout,
  replay,
} from '../printout.js'
import { readOptionsOf } from '../read-flags.js'
import { addRunOptions, type RunFlags } from '../run-options.js'
import { openStream } from '../stream-argument.js'
import { table } from '../table.js'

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
    .argument(
      '<algorithm>',
      'a built-in (see below) or the path of your own module; or several, with commas between them',
    )
    .argument('<graph>', GRAPH_ARGUMENT)
  addCommonOptions(addReadOptions(addRunOptions(command)))
    .addHelpText(
      'after',
      `\nAlgorithms ("graphmill help NAME" explains one):\n${algorithms.join('\n')}`,
    )
    .addHelpText(
      'after',
      examples(
        'run pagerank web.txt.gz --output ranks.tsv',
        'run sssp roads.gr --source 1 --target 977',
        'run wcc routes.csv --columns from,to --json',
        'run pagerank,kcore,leiden my-store --largest-component --output table.csv',
        'run pagerank my-store --memory 256M',
        'run ./my-program.mjs my-store --param hops=3',
      ),
    )
    .action(async (algorithm: string, graph: string, flags: RunFlags) => {
      const world = flags.transport === 'mpi' ? await joinMpi() : undefined
      // MPI's libraries may have taken a signal for themselves.
      if (world) endOnSignals()
      if (world && world.rank > 0) {
        world.onAbort = () => writeSync(2, `error: Rank ${world.rank} ended before the job did.\n`)
        return world.serve()
      }
      const options = { ...flags, parameters: flags.param }
      const names = algorithmsIn(algorithm)
      const requests =
        names.length > 1
          ? await checkSeveral(names, options)
          : [await checkRequest(algorithm, options)]
      if (flags.with && flags.output === undefined)
        throw new UsageError(
          '--with needs --output, the file to write. --label prints an attribute.',
        )
      // An MPI process is one worker, and its neighbours have the host's other cores.
      const areQuick = requests.every((request) => isQuick(request, graph, flags))
      const threads = flags.threads ?? (world || areQuick ? 1 : undefined)
      const sendsData = [flags.output, flags.edgeOutput, flags.groups].includes(STANDARD_OUTPUT)
      await withContext({ ...flags, threads, sendsData }, (context) =>
        runAll(graph, requests, flags, context),
      )
    })
}

/** A module's path may have a comma in it. */
const algorithmsIn = (argument: string) =>
  statOf(argument)?.isFile() ? [argument] : listOf(argument)

async function runAll(graph: string, requests: Request[], flags: RunFlags, context: Context) {
  const { terminal, resources } = context
  const { team, onProgress } = resources
  if (flags.transport === undefined && Number(launcherOf(process.env).ranks) > 1)
    terminal.warn(['Each rank runs the whole job by itself. Pass --transport mpi to share it.'])
  let rows: object | undefined
  function newSpool(): Spool {
    const spool = new Spool(resources.scratch)
    context.defer(() => spool.close())
    return spool
  }
  // Of several runs, nothing is printed until all have succeeded.
  const kept = newSpool()
  let runs = 0
  const front: FrontEnd<object> = {
    ...narrator(context),
    changes: openStream(graph, flags, context),
    needsNoStore: true,
    bytesFor: (store, job) => topBytes(store.graph, job, flags.top),
    onRead(reading) {
      rows = reading.rows
      tellOfReading(graph, reading, terminal)
    },
    async show(outcome) {
      const { job, result, engine, estimatedBytes, seconds, isVerified } = outcome
      const { iterations, summary, statistics } = result
      const facts = { algorithm: job.algorithm, engine, threads: team.threads, estimatedBytes }
      const figures = {
        ...graphFields(result.store.graph),
        rows,
        iterations,
        summary,
        seconds,
        ...statistics,
      }
      const json = {
        ...facts,
        ...figures,
        verified: isVerified,
        ...resultFields(outcome, flags.top),
      }
      const spool = newSpool()
      const text = resultText(outcome, { count: flags.top, spool, onProgress })
      function* asOneOfSeveral(): Printout {
        if (runs++ > 0) yield flags.json ? ',' : LINE_END
        if (flags.json) return yield* jsonObject({ ...json, warnings: terminal.warnings }).printout
        yield* linesOf([`${job.algorithm}:`])
        yield* text
      }
      if (requests.length > 1) await keep(asOneOfSeveral(), kept, resources)
      else {
        // Before the graph is closed, which need not hold the answer up.
        await terminal.longResult(json, text, resources)
        team.skipCollections()
      }
      spool.close()
      return figures
    },
  }
  const source = readOptionsOf(flags)
  if (requests.length === 1)
    return void (await runOnce(graph, source, requests[0], resources, front))
  const [first] = await runSeveral(graph, source, { requests, table: flags }, resources, front)
  const { vertices, edges, directed } = Object(first)
  const all = replay(kept)
  const json = { vertices, edges, directed, rows, runs: jsonList([new JsonText(all)]) }
  await terminal.longResult(json, all, resources)
}
