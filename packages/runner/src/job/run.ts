// The one way of a job, or of several: claim the files, open the graph, carry each out.

import type { ReadOptions } from '@graphmill/graph-io'
import { ColumnSpool, choosesPart, type ResultColumn } from '@graphmill/graph-io/internal'
import { type RunControl, UsageError } from '@graphmill/runtime'
import {
  type BytesWith,
  baselineMemory,
  fitTeam,
  MIB,
  requireAll,
  requireThreads,
  stopwatch,
} from '@graphmill/runtime/internal'
import { attributeBytes } from '@graphmill/shard-format/internal'
import { shownAttributes } from './attributes.js'
import { bytesBeside, carryOut } from './carry-out.js'
import { sliceIfPlain } from './edge-list-in-place.js'
import type { FrontEnd, Outcome, Resources } from './front-end.js'
import { withListedSources } from './listed-sources.js'
import { checkApart, Outputs, sendsOther } from './outputs.js'
import { RefCounted, type Release } from './ref-counted.js'
import type { JobOptions, Request } from './request.js'
import { inputsOf, Session } from './session.js'
import { titledColumns, titleOf } from './several.js'
import type { GraphSource, SourceOptions } from './sources.js'

/** Rows on their way to the file, once the engines have given their memory back. */
const TABLE_BYTES = 32 * MIB

/** What follows several jobs, and so must be known to fit before they start. */
interface LastStep {
  what: string
  bytesWith: BytesWith
}

type HeldResources = Resources & { hold?(): Release }

/** Opens a graph for one job. `hold` keeps the scratch space for a result that outlives it. */
export function runOnce<Shown>(
  source: GraphSource,
  options: SourceOptions,
  request: Request,
  resources: HeldResources,
  front: FrontEnd<Shown>,
): Promise<Shown> {
  return withOutputs([request.options], inputsOf(source, options), async ([outputs]) => {
    const graph =
      (await inPlace(source, options, request, resources, front)) ??
      (await openFor([request], source, options, resources, front))
    try {
      if (graph.reading) front.onRead?.(graph.reading)
      if (graph instanceof Session) return await carryOutOne(graph, request, outputs, front)
      return await carryOut(graph, request, outputs, front)
    } finally {
      await graph.close()
    }
  })
}

/** Runs a job on a graph that stays open. */
export const runOn = <Shown>(session: Session, request: Request, front: FrontEnd<Shown>) =>
  withOutputs([request.options], session.inputs, ([outputs]) =>
    carryOutOne(session, request, outputs, front),
  )

async function carryOutOne<Shown>(
  session: Session,
  given: Request,
  outputs: Outputs,
  front: FrontEnd<Shown>,
): Promise<Shown> {
  const [request] = await withListedSources(session, [given], front)
  return carryOut(session, request, outputs, front)
}

/** Opens a graph for several jobs, and writes their values to the one file that `table` names, if any. */
export function runSeveral<Shown>(
  source: GraphSource,
  options: SourceOptions,
  { requests, table }: { requests: Request[]; table: JobOptions },
  resources: HeldResources,
  front: FrontEnd<Shown>,
): Promise<Shown[]> {
  checkApart(table)
  const { output, emptyUnreachable } = table
  const outputFormat = output === undefined && sendsOther(table) ? undefined : table.outputFormat
  const files = [
    ...requests.map((each) => each.options),
    { output, outputFormat, emptyUnreachable },
  ]
  return withOutputs(files, inputsOf(source, options), async (outputs) => {
    const { result: file } = outputs[requests.length]
    if (file?.format === 'graphalytics')
      throw new UsageError(
        "Graphalytics' format holds the values of one algorithm. Choose another.",
      )
    const session = await openFor(requests, source, options, resources, front)
    try {
      if (session.reading) front.onRead?.(session.reading)
      if (!file) return await carryOutEach(session, requests, outputs, front)
      const step = { what: 'Writing the table', bytesWith: tableBytes(session, table) }
      return await withValuesOf(session, requests, front, outputs, step, async (columns, shown) => {
        const { store } = session
        const { team } = resources
        const { signal, onProgress } = front
        const attributes = shownAttributes(store, table).with
        await file.write({ store, columns, attributes }, { team, signal, onProgress })
        front.onWarnings(file.warnings)
        front.onWritten?.('result', file.path, store.graph.vertices)
        return shown
      })
    } finally {
      await session.close()
    }
  })
}

function tableBytes({ store }: Session, table: JobOptions): BytesWith {
  const ownBytes = store.bufferedBytes + TABLE_BYTES + attributeBytes(table.with?.length ?? 0)
  return (threads) => baselineMemory(threads) + ownBytes
}

/** Runs several jobs on a graph that stays open. */
export const runEach = <Shown>(session: Session, requests: Request[], front: FrontEnd<Shown>) =>
  withOutputs(
    requests.map(({ options }) => options),
    session.inputs,
    (outputs) => carryOutEach(session, requests, outputs, front),
  )

/** Runs several jobs, frees the engines' memory, and lends their values as the columns of one table. */
export async function withValuesOf<Shown, Value>(
  session: Session,
  requests: Request[],
  front: FrontEnd<Shown>,
  outputs: Outputs[],
  last: LastStep,
  use: (columns: ResultColumn[], shown: Shown[]) => Promise<Value>,
): Promise<Value> {
  const { team, memoryBytes, scratch } = session.resources
  const spool = new ColumnSpool(scratch)
  const columns: ResultColumn[] = []
  const titles = requests.map(({ name }) => titleOf(name))
  async function show(outcome: Outcome): Promise<Shown> {
    const { result } = outcome
    for (const column of titledColumns(titles.shift() as string, result))
      columns.push(await spool.copy(column, result.store.graph.vertices, front))
    return front.show(outcome)
  }
  try {
    const shown = await carryOutEach(session, requests, outputs, { ...front, show }, last)
    await session.freeEngine()
    await fitTeam(team, last.what, last.bytesWith, memoryBytes)
    return await use(columns, shown)
  } finally {
    spool.close()
  }
}

async function carryOutEach<Shown>(
  session: Session,
  given: Request[],
  outputs: Outputs[],
  front: FrontEnd<Shown>,
  last?: LastStep,
): Promise<Shown[]> {
  const { team, memoryBytes } = session.resources
  const requests = await withListedSources(session, given, front)
  // A job that cannot run is refused before any has.
  await requireAll([
    ...requests.map((request, index) => async () => {
      const job = await team.runSerially(() => request.makeJob(session.store), front.signal)
      shownAttributes(session.store, request.options)
      const ownBytes = bytesBeside(session, job, request, outputs[index], front)
      await session.checkRoom(job, request.options, ownBytes)
    }),
    () => last && requireThreads(team, last.what, last.bytesWith, memoryBytes),
  ])
  const shown = []
  for (const [index, request] of requests.entries())
    shown.push(await carryOut(session, request, outputs[index], front))
  return shown
}

async function openFor(
  requests: Request[],
  source: GraphSource,
  options: SourceOptions,
  { hold, ...resources }: HeldResources,
  { signal, onProgress }: RunControl,
): Promise<Session> {
  const mayHold = requests.every(({ engines }) => engines[0].worksIn === 'memory')
  if (mayHold) (await requests[0].engines[0].load()).warmUp?.(resources.team)
  return Session.open(source, { ...options, signal, onProgress }, resources, { mayHold, hold })
}

async function withOutputs<Value>(
  files: JobOptions[],
  inputs: string[],
  use: (outputs: Outputs[]) => Promise<Value>,
): Promise<Value> {
  const outputs: Outputs[] = []
  try {
    const read = [...inputs, ...files.flatMap(({ sources }) => sources ?? [])]
    for (const options of files) outputs.push(new Outputs(options, read))
    return await use(outputs)
  } finally {
    for (const each of outputs) each.discard()
  }
}

/** In place of a session, a file that the engine's workers have read themselves. */
async function inPlace(
  source: GraphSource,
  { vertices, ...options }: SourceOptions,
  request: Request,
  resources: Resources,
  front: FrontEnd<unknown>,
) {
  const { groups, label, with: others } = request.options
  if (choosesPart(options) || (groups ?? label ?? others) !== undefined) return undefined
  if (!front.needsNoStore || typeof source !== 'string' || typeof vertices === 'object')
    return undefined
  const elapsed = stopwatch()
  const sliced = await sliceIfPlain(
    source,
    { ...options, vertices } as ReadOptions,
    request,
    resources,
    front,
  )
  if (!sliced) return undefined
  const { graph, reading } = sliced
  const holders = new RefCounted(() => graph.release())
  const ready = {
    engine: request.engines[0].name,
    graph,
    prepareSeconds: 0,
    hold: () => holders.hold(),
  }
  const prepare = async () => ready
  return {
    store: graph.store,
    resources,
    reading,
    importSeconds: elapsed(),
    prepare,
    close: holders.hold(),
  }
}
