// The entry that threads load.

import {
  type DiskOutcome,
  type DiskRequest,
  diskTask,
  runRounds,
  type VertexIo,
} from '@graphmill/out-of-core/internal'
import { Arena, type ReadQueue } from '@graphmill/runtime/internal'
import { ColumnFile, type LayoutLocation } from '@graphmill/shard-format/internal'
import { Geometry, placeColumns } from './layout/shape.js'
import { builtInRules, METHODS } from './methods.js'
import { PartitionRounds } from './partition-rounds.js'
import type { Plan } from './plan.js'
import { type IoReport, RunIo } from './run/run-io.js'

export { buildLayout } from './layout/build-layout.js'

export interface RunRequest extends DiskRequest, Pick<Plan, 'shapes' | 'method' | 'tuning'> {
  /** One for each shape. */
  layouts: { site: LayoutLocation; mirrors: number }[]
  reads: ReadQueue
}

export type RunOutcome = Omit<DiskOutcome, 'statistics'> & { report: IoReport }

export const run = diskTask((thread, request: RunRequest, module) => {
  const { job, shapes, method, tuning, layouts, values, workspace, heap, reads } = request
  const [{ graph }] = shapes
  const files = layouts.map(
    ({ site, mirrors }, index) => new ColumnFile(site, placeColumns(shapes[index], mirrors)),
  )
  const io = new RunIo(thread, files, values, reads)
  const rules = module?.rules(job, graph) ?? builtInRules(job, graph, method)
  const context = {
    thread,
    threads: thread.count,
    geometry: new Geometry(shapes[0]),
    hasWeights: false,
    workspace: new Arena(workspace),
    heap,
    tuning,
    rules,
    io,
  }
  const vertexIo: VertexIo = {
    vertices: graph.vertices,
    file: io.scratch,
    ranks: (into, first) => io.readColumn('ranks', into, first),
    read: (into, position) => io.read(into, position),
    write: (from, position) => io.write(from, position),
  }
  // The union-find is a single round.
  const checkpoints = method === 'components' ? undefined : request.checkpoints
  // The result is put in order in the whole workspace, which the rounds no longer need by then.
  const finished = runRounds(
    { thread, workspace: new Arena(workspace) },
    { ...request, checkpoints },
    rules,
    vertexIo,
    (vertices, report) =>
      new PartitionRounds(context, request, shapes, vertices, METHODS[method], report),
  )
  return { ...finished, report: io.report() }
})
