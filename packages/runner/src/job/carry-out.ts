// One job on an open graph: choose an engine, run, verify, write, show.

import { verify } from '@graphmill/algorithms'
import {
  algorithmOf,
  findVertex,
  verificationBytes,
  verifyShortestPaths,
} from '@graphmill/algorithms/internal'
import type { Job, Result } from '@graphmill/engine'
import { groupTable } from '@graphmill/graph-io/internal'
import { InputError } from '@graphmill/runtime'
import { median, stopwatch, throwIfAborted } from '@graphmill/runtime/internal'
import { attributeBytes } from '@graphmill/shard-format/internal'
import { shownAttributes } from './attributes.js'
import type { FrontEnd, Outcome } from './front-end.js'
import type { Outputs } from './outputs.js'
import { RefCounted, type Release } from './ref-counted.js'
import type { Request } from './request.js'
import type { OwnBytes, Session } from './session.js'
import { clearAfterTracing, Tracing, tracingBytes } from './tracing.js'

/** As ranks, as the store's vertices, and in an engine's own order. */
const BYTES_PER_SOURCE = 16

/** What a job needs of a session. */
type Graph = Pick<Session, 'store' | 'resources' | 'importSeconds' | 'prepare'>

/** What a job holds beyond its engine's estimate. */
export function bytesBeside(
  { store }: Pick<Session, 'store'>,
  job: Job,
  { options, algorithm }: Request,
  outputs: Outputs,
  front: FrontEnd<unknown>,
): OwnBytes {
  const { graph } = store
  return ({ threads }) =>
    front.bytesFor(store, job) +
    outputs.bytesFor(graph) +
    attributeBytes(Number(options.label !== undefined) + (options.with?.length ?? 0)) +
    BYTES_PER_SOURCE * (job.sources?.length ?? 0) +
    tracingBytes(job, graph, threads, options.target !== undefined) +
    (algorithm?.refuseResult ? Math.ceil(graph.vertices / 8) : 0) +
    (options.verify ? verificationBytes(graph, job) : 0)
}

export async function carryOut<Shown>(
  graph: Graph,
  request: Request,
  outputs: Outputs,
  front: FrontEnd<Shown>,
): Promise<Shown> {
  const { options, algorithm, makeJob } = request
  const { team } = graph.resources
  const { signal, onProgress } = front
  throwIfAborted(signal)
  if (request.warnings?.length) front.onWarnings(request.warnings)
  const job = await team.runSerially(() => makeJob(graph.store), signal)
  const target =
    options.target === undefined ? undefined : findVertex(graph.store, options.target, 'target')
  shownAttributes(graph.store, options)
  const ownBytes = bytesBeside(graph, job, request, outputs, front)
  await clearAfterTracing(graph.resources)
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
  const tracing = new Tracing(job, graph.resources, ownBytes(team), front)
  const result = await tracing.complete(await trial())
  const values = holding(result, ready.hold())
  const release = values.hold()
  try {
    const { engine, estimatedBytes } = ready
    if (algorithm?.refuseResult) {
      const spareBytes = graph.resources.memoryBytes - (estimatedBytes ?? Infinity)
      const refuse = () => algorithm.refuseResult?.(result, spareBytes)
      const objection = await team.runSerially(refuse, signal)
      if (objection) throw new InputError(objection)
    }
    const top = algorithm?.ranking?.(result, job) ?? algorithm?.top ?? result.top
    const outcome: Outcome = {
      job,
      result,
      engine,
      estimatedBytes,
      seconds,
      top,
      attributes: shownAttributes(graph.store, options),
      keep: () => values.hold(),
    }
    front.onRun?.(outcome)
    const warning = algorithm?.warn?.(result, job.parameters)
    front.onWarnings([...(result.warnings ?? result.notes ?? []), ...(warning ? [warning] : [])])
    if (options.verify) await team.runSerially(() => verify(job, result, front), signal)
    if (target !== undefined) outcome.path = await tracing.pathsTo(target, result)
    if (options.verify) {
      const paths = outcome.path?.all
      if (paths && target !== undefined)
        await team.runSerially(() => verifyShortestPaths(job, result, target, paths, front), signal)
      outcome.isVerified = true
      front.onVerified?.()
    }
    await write(outputs, outcome, graph, front)
    return await front.show(outcome)
  } finally {
    tracing.close()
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
  { result: rows, edges, groups }: Outputs,
  outcome: Outcome,
  { store, resources: { team } }: Graph,
  front: FrontEnd<unknown>,
): Promise<void> {
  const { signal, onProgress } = front
  const { result } = outcome
  if (rows) {
    const elapsed = stopwatch()
    const { columns, hasGaps } = result
    const table = { store: result.store, columns, hasGaps, attributes: outcome.attributes.with }
    await rows.write(table, { team, signal, onProgress })
    outcome.seconds.output = elapsed()
    front.onWarnings(rows.warnings)
    front.onWritten?.('result', rows.path, hasGaps ? undefined : result.store.graph.vertices)
  }
  const layout = algorithmOf(outcome.job)?.edges
  if (edges && layout) {
    const count = await edges.write(result, layout, { team, signal, onProgress })
    front.onWarnings(edges.warnings)
    front.onWritten?.('edges', edges.path, count)
  }
  if (groups) {
    const { label } = outcome.attributes
    const table = await groupTable(store, result.columns[0], front)
    await groups.write({ ...table, attributes: label && [label] }, { team, signal, onProgress })
    front.onWarnings(groups.warnings)
    front.onWritten?.('groups', groups.path)
  }
}
