// A portable program from its first round to its result, on any disk engine.

import {
  type Carrier,
  type Pass,
  type Rules,
  Schedule,
  scanResult,
} from '@graphmill/engine/internal'
import { ResourceError } from '@graphmill/runtime'
import { File, stopwatch } from '@graphmill/runtime/internal'
import type { DiskRequest, OpenFile } from './disk-task.js'
import { type Finished, type ValueSource, type Workers, writeInIdOrder } from './results.js'
import { RoundCheckpoints } from './round-checkpoints.js'
import { VertexFile, type VertexIo } from './vertex-file.js'

/** A graph that needs fewer is not deep, however long they take. */
const LEAST_ROUNDS = 64

/** The rounds have outlasted the request's patience. */
export class TooManyRoundsError extends ResourceError {}

export interface DiskCarrier extends Carrier {
  /** For one that holds changes back: brings the vertices' file up to date. */
  flush?(): void
}

/** Says how much of a pass is done. */
export type PassReport = (pass: Pass, share: number) => void

/** Collective. The workspace is used before the carrier is made, and what is left of it after the last round. */
export function runRounds(
  workers: Workers,
  request: Pick<DiskRequest, 'job' | 'result' | 'checkpoints' | 'patience'>,
  rules: Rules,
  io: VertexIo,
  makeCarrier: (vertices: VertexFile, report: PassReport) => DiskCarrier,
): Finished {
  const { thread, workspace } = workers
  const { job, result, checkpoints: site, patience } = request
  const { run } = rules
  const elapsed = stopwatch()
  const vertexFile = new VertexFile(io, rules.width)
  const checkpoints = site && new RoundCheckpoints(thread, site, rules, vertexFile)
  const resumption = checkpoints?.resume(workspace)
  const report: PassReport = (pass, share) =>
    thread.progress(job.algorithm, ...schedule.progressWithin(pass, share))
  const carrier = makeCarrier(vertexFile, report)
  const schedule: Schedule = new Schedule(rules, carrier)

  thread.progress(job.algorithm, ...schedule.progress)
  for (let isOver = run.round > 0 ? schedule.resume() : schedule.start(); !isOver; ) {
    thread.progress(job.algorithm, ...schedule.progress)
    const isSaved = checkpoints?.isDue(run.round + 1)
    isOver = schedule.step(isSaved)
    if (isOver) break
    if (isSaved) {
      carrier.flush?.()
      checkpoints?.save()
    }
    if (patience && thread.isLeader && run.round >= LEAST_ROUNDS) {
      const sweeps = patience.isInRounds ? Math.max(1, schedule.activations / io.vertices) : 1
      if (elapsed() > sweeps * patience.seconds) throw new TooManyRoundsError('Too many rounds.')
    }
  }
  schedule.finish()
  carrier.flush?.()
  const finished = writeResult(workers, result, rules, (slot) => vertexFile.column(slot))
  return { ...finished, iterations: run.round, ...resumption }
}

/** Collective. `columnAt` gives one of each vertex's numbers. */
export function writeResult(
  workers: Workers,
  result: OpenFile,
  rules: Rules,
  columnAt: (slot: number) => ValueSource,
): Omit<Finished, 'iterations'> {
  const { thread, workspace } = workers
  const { columns, presentation } = rules
  const { vertices } = columnAt(columns[0].slot)
  const file = new File(result.path, result.descriptor)
  for (const [index, { slot }] of columns.entries())
    writeInIdOrder(workers, columnAt(slot), { file, index })
  const room = Math.floor(workspace.freeBytes / 4)
  const counters = workspace.take(Uint32Array, Math.min(vertices, room))
  const summary = thread.broadcast(() =>
    rules.summarise(vertices, (visit) => scanResult(file, vertices, visit), counters),
  )
  return {
    columns: columns.map(({ name, kind }) => ({ name, kind })),
    summary,
    top: presentation.top,
  }
}
