// What each thread does during a run on PSW or BiShard.

import { Arena, endRun, File, stopwatch, type TaskFunction } from '@graphmill/runtime'
import { type GraphInfo, type LayoutHandle, Shards } from '@graphmill/shard-format'
import type { OpenFile } from '../disk/disk-engine.js'
import { type Finished, finishPortable, writeInIdOrder } from '../disk/results.js'
import type { Job } from '../engine.js'
import { checkResult, presentationOf } from '../programs/checks.js'
import { ProgramModule } from '../programs/load-program.js'
import { Rules } from '../programs/rules.js'
import type { AnyUpdateProgram } from '../programs/update-program.js'
import { MessageProgram } from './message-program.js'
import { type IoCounts, ShardIo } from './shard-io.js'
import type { IntervalTuning, Sweep, SweepContext } from './sweep.js'
import { Updater } from './updater.js'

/** A built-in algorithm for a graph. It may share `spareBytes` more than its least among its threads. */
export type BuiltIn = (job: Job, graph: GraphInfo, spareBytes: number) => Rules | AnyUpdateProgram

export interface IntervalRequest {
  job: Job
  layout: LayoutHandle
  values: OpenFile
  result: OpenFile
  workspace: SharedArrayBuffer
  capacity: number
  spareBytes: number
  tuning: IntervalTuning
  source: number | undefined
}

export type IntervalOutcome = Finished & { io: IoCounts; seconds: number }

export type IntervalTask = (
  request: IntervalRequest,
) => Promise<TaskFunction<IntervalRequest, IntervalOutcome>>

/** Makes an engine's staged task. */
export function intervalTask(sweep: Sweep, builtIn: BuiltIn): IntervalTask {
  return async ({ job }) => {
    const module = job.program === undefined ? undefined : await ProgramModule.load(job.program)
    return (thread, { layout, values, result, workspace: memory, spareBytes, ...settings }) => {
      const { graph, name } = layout
      const elapsed = stopwatch()
      const io = new ShardIo(thread, layout, values)
      const workspace = new Arena(memory)
      const shards = Shards.load(thread, io.layout, workspace)
      const context: SweepContext = {
        ...settings,
        thread,
        graph,
        io,
        shards,
        workspace,
        phase: job.algorithm,
      }
      const file = new File(result.path, result.descriptor)
      const run = (program: Rules | AnyUpdateProgram) =>
        program instanceof Rules
          ? runPortable(context, program, sweep, file)
          : runUpdates(context, program, sweep, file)

      const finished = module
        ? module.blamed(() =>
            run(
              module.exports[name]
                ? module.updateProgram(name, job, graph)
                : module.rules(job, graph),
            ),
          )
        : run(builtIn(job, graph, spareBytes))
      const counts = io.totals()
      endRun(elapsed())
      return { ...finished, io: counts, seconds: elapsed() }
    }
  }
}

function runPortable(context: SweepContext, rules: Rules, sweep: Sweep, file: File): Finished {
  const program = new MessageProgram(context, rules)
  program.runToEnd(sweep)
  return finishPortable(context, rules, program.column.asSource(), file)
}

function runUpdates(
  context: SweepContext,
  program: AnyUpdateProgram,
  sweep: Sweep,
  file: File,
): Finished {
  const updater = new Updater(context, program)
  const iterations = updater.runToEnd(sweep)
  const { kind, top } = presentationOf(program)
  const checked = (value: number) => checkResult(value, kind, context.graph.vertices)
  const columns = updater.fields.vertexFields.map(
    ({ name, column }, index): Finished['columns'][number] => {
      writeInIdOrder(context, column.asSource(), { file, index }, index === 0 ? checked : undefined)
      const byType =
        column.Type === Float64Array || column.Type === Float32Array ? 'real' : 'integer'
      return index === 0 ? { name: 'value', kind: kind ?? byType } : { name, kind: byType }
    },
  )
  return { columns, iterations, summary: context.thread.broadcast(() => updater.summarise()), top }
}
