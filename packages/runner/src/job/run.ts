// The one way of a job: open the graph, choose an engine, run, verify, write, show.

import { tracePath, verify } from '@graphmill/algorithms'
import { findVertex, verificationBytes } from '@graphmill/algorithms/internal'
import type { Result } from '@graphmill/engine'
import { median, stopwatch, throwIfAborted } from '@graphmill/runtime/internal'
import { sliceIfPlain } from './edge-list-in-place.js'
import type { FrontEnd, Outcome, Resources } from './front-end.js'
import { Outputs } from './outputs.js'
import { RefCounted, type Release } from './ref-counted.js'
import type { Request } from './request.js'
import { inputsOf, Session } from './session.js'
import type { GraphSource, SourceOptions } from './sources.js'

/** What a job needs of a session. */
type Graph = Pick<Session, 'store' | 'resources' | 'importSeconds' | 'prepare'>

/** Opens a graph for one job. `hold` keeps the scratch space for a result that outlives it. */
export async function runOnce<Shown>(
  source: GraphSource,
  options: SourceOptions,
  request: Request,
  { hold, ...resources }: Resources & { hold?(): Release },
  front: FrontEnd<Shown>,
): Promise<Shown> {
  const [first] = request.engines
  const mayHold = first.worksIn === 'memory'
  if (mayHold) (await first.load()).warmUp?.(resources.team)
  const { signal, onProgress } = front
  return withOutputs(request, inputsOf(source, options), async (outputs) => {
    const graph =
      (await inPlace(source, options, request, resources, front)) ??
      (await Session.open(source, { ...options, signal, onProgress }, resources, { mayHold, hold }))
    try {
      if (graph.reading) front.onRead?.(graph.reading)
      return await carryOut(graph, request, outputs, front)
    } finally {
      await graph.close()
    }
  })
}

/** Runs a job on a graph that stays open. */
export const runOn = <Shown>(session: Session, request: Request, front: FrontEnd<Shown>) =>
  withOutputs(request, session.inputs, (outputs) => carryOut(session, request, outputs, front))

async function withOutputs<Shown>(
  { options }: Request,
  inputs: string[],
  use: (outputs: Outputs) => Promise<Shown>,
): Promise<Shown> {
  const outputs = new Outputs(options, inputs)
  try {
    return await use(outputs)
  } finally {
    outputs.discard()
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
  if (!front.needsNoStore || typeof source !== 'string' || typeof vertices === 'object')
    return undefined
  const elapsed = stopwatch()
  const sliced = await sliceIfPlain(source, { ...options, vertices }, request, resources, front)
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

async function carryOut<Shown>(
  graph: Graph,
  { options, algorithm, makeJob }: Request,
  outputs: Outputs,
  front: FrontEnd<Shown>,
): Promise<Shown> {
  const { team } = graph.resources
  const { signal, onProgress } = front
  throwIfAborted(signal)
  const job = await team.runSerially(() => makeJob(graph.store), signal)
  const target =
    options.target === undefined ? undefined : findVertex(graph.store, options.target, 'target')
  const info = graph.store.graph
  const ownBytes =
    front.bytesFor(graph.store, job) +
    outputs.bytesFor(info) +
    (target === undefined ? 0 : Math.ceil(info.vertices / 8)) +
    (options.verify ? verificationBytes(info, job) : 0)
  const ready = await graph.prepare(job, options, ownBytes, front)

  const seconds = {
    import: graph.importSeconds,
    prepare: ready.prepareSeconds,
    compute: 0,
    trials: [] as number[],
  }
  async function trial(): Promise<Result> {
    const result = await ready.graph.run(job, { signal, onProgress })
    seconds.prepare += result.seconds.prepare
    seconds.trials.push(result.seconds.compute)
    seconds.compute = median(seconds.trials)
    return result
  }
  for (let repeat = 1; repeat < (options.repeat ?? 1); repeat++)
    await trial().then((each) => each.recycle?.())
  const result = await trial()
  const values = holding(result, ready.hold())
  const release = values.hold()
  try {
    const { engine, estimatedBytes } = ready
    const top = algorithm?.top ?? result.top
    const outcome: Outcome = {
      job,
      result,
      engine,
      estimatedBytes,
      seconds,
      top,
      keep: () => values.hold(),
    }
    front.onRun?.(outcome)
    const warning = algorithm?.warn?.(result, job.parameters)
    front.onWarnings([...(result.warnings ?? result.notes ?? []), ...(warning ? [warning] : [])])
    if (options.verify) {
      await team.runSerially(() => verify(job, result), signal)
      front.onVerified?.()
    }
    if (target !== undefined)
      outcome.path = {
        target,
        ranks: await team.runSerially(() => tracePath(job, result, target), signal),
      }
    await write(outputs, outcome, graph, front)
    return await front.show(outcome)
  } finally {
    await release()
  }
}

/** Gives a result's memory or disk space back once nobody reads it. Made apart, so that it keeps nothing else alive. */
const holding = ({ recycle }: Result, release: Release) =>
  new RefCounted(async () => {
    try {
      recycle?.()
    } finally {
      await release()
    }
  })

async function write(
  { result: rows, edges }: Outputs,
  outcome: Outcome,
  { store, resources: { team } }: Graph,
  front: FrontEnd<unknown>,
): Promise<void> {
  const { signal, onProgress } = front
  const { result } = outcome
  if (rows) {
    const elapsed = stopwatch()
    await rows.write(result, { team, signal, onProgress })
    outcome.seconds.output = elapsed()
    front.onWarnings(rows.warnings)
    front.onWritten?.('result', rows.path, outcome)
  }
  if (edges && result.groupOfEdge) {
    await edges.write(store, result.groupOfEdge, { signal, onProgress })
    front.onWarnings(edges.warnings)
    front.onWritten?.('edges', edges.path, outcome)
  }
}
