// A portable program from its first round to its result, on any disk engine.

import {
  type Carrier,
  type Pass,
  type Rules,
  Schedule,
  scanResult,
} from '@graphmill/engine/internal'
import { File } from '@graphmill/runtime/internal'
import type { DiskRequest } from './disk-task.js'
import { type Finished, type Workers, writeInIdOrder } from './results.js'
import { RoundCheckpoints } from './round-checkpoints.js'
import { VertexFile, type VertexIo } from './vertex-file.js'

/** Says how much of a pass is done. */
export type PassReport = (pass: Pass, share: number) => void

/** Collective. The workspace is used before the carrier is made, and what is left of it after the last round. */
export function runRounds(
  workers: Workers,
  { job, result, checkpoints: site }: Pick<DiskRequest, 'job' | 'result' | 'checkpoints'>,
  rules: Rules,
  io: VertexIo,
  makeCarrier: (vertices: VertexFile, report: PassReport) => Carrier,
): Finished {
  const { thread, workspace } = workers
  const { run, columns, presentation } = rules
  const vertexFile = new VertexFile(io, rules.width)
  const checkpoints = site && new RoundCheckpoints(thread, site, rules, vertexFile)
  const resumption = checkpoints?.resume(workspace)
  const report: PassReport = (pass, share) =>
    thread.progress(job.algorithm, ...schedule.progressWithin(pass, share))
  const schedule: Schedule = new Schedule(rules, makeCarrier(vertexFile, report))

  thread.progress(job.algorithm, ...schedule.progress)
  for (let isOver = run.round > 0 ? schedule.resume() : schedule.start(); !isOver; ) {
    thread.progress(job.algorithm, ...schedule.progress)
    const isSaved = checkpoints?.isDue(run.round + 1)
    isOver = schedule.step(isSaved)
    if (isSaved && !isOver) checkpoints?.save()
  }
  schedule.finish()

  const { vertices } = io
  const file = new File(result.path, result.descriptor)
  for (const [index, { slot }] of columns.entries())
    writeInIdOrder(workers, vertexFile.column(slot), { file, index })
  const room = Math.floor(workspace.freeBytes / 4)
  const counters = workspace.take(Uint32Array, Math.min(vertices, room))
  const summary = thread.broadcast(() =>
    rules.summarise(vertices, (visit) => scanResult(file, vertices, visit), counters),
  )
  return {
    columns: columns.map(({ name, kind }) => ({ name, kind })),
    iterations: run.round,
    summary,
    top: presentation.top,
    ...resumption,
  }
}
