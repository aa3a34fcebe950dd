// The entry that threads load.

import { sourceRanks } from '@graphmill/engine/internal'
import {
  type DiskOutcome,
  type DiskRequest,
  diskTask,
  runRounds,
} from '@graphmill/out-of-core/internal'
import { Arena, type ReadQueue } from '@graphmill/runtime/internal'
import { ColumnFile, type LayoutLocation } from '@graphmill/shard-format/internal'
import { Geometry, placeColumns } from './layout/shape.js'
import { builtInRules, METHODS } from './methods.js'
import { PartitionRounds } from './partition-rounds.js'
import type { Plan } from './plan.js'
import { type IoReport, RunIo } from './run/run-io.js'

export { buildLayout } from './layout/build-layout.js'

export interface RunRequest extends DiskRequest, Pick<Plan, 'shape' | 'method' | 'tuning'> {
  site: LayoutLocation
  mirrors: number
  reads: ReadQueue
}

export type RunOutcome = Omit<DiskOutcome, 'statistics'> & { report: IoReport }

export const run = diskTask((thread, request: RunRequest, module) => {
  const { job, shape, method, tuning, site, mirrors, values, workspace, reads } = request
  const { graph } = shape
  const io = new RunIo(thread, new ColumnFile(site, placeColumns(shape, mirrors)), values, reads)
  const rules = module?.rules(job, graph) ?? builtInRules(job, graph, method)
  const context = {
    thread,
    threads: thread.count,
    geometry: new Geometry(shape),
    hasWeights: rules.traits.usesWeights && graph.weights !== undefined,
    workspace: new Arena(workspace),
    tuning,
    rules,
    io,
  }
  // The union-find is a single round.
  const checkpoints = method === 'components' ? undefined : request.checkpoints
  const passes = new PartitionRounds(context, METHODS[method], sourceRanks(job), checkpoints)
  // The result is put in order in the whole workspace, which the rounds no longer need by then.
  const finished = runRounds({ thread, workspace: new Arena(workspace) }, request, rules, passes)
  return { ...finished, report: io.report() }
})
