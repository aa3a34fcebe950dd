// A portable program from its first round to its result, on any disk engine.

import { type Rules, scanResult } from '@graphmill/engine/internal'
import { File } from '@graphmill/runtime/internal'
import type { DiskRequest } from './disk-task.js'
import { type Finished, type ValueSource, type Workers, writeInIdOrder } from './results.js'
import type { RoundCheckpoints } from './round-checkpoints.js'

/** An engine's way to make a round: one pass over its graph. All three methods are collective. */
export interface RoundPasses {
  readonly checkpoints: RoundCheckpoints
  readonly values: ValueSource
  /** Writes the aggregates into `totals`, and returns how many values this thread changed. */
  pass(totals: Record<string, number>): number
  /** Whether no message waits to be read. */
  isQuiet(): boolean
  /** What was sent becomes what the next round reads. */
  swapMessages(): void
}

/** Collective. The workspace is used only after the last round. */
export function runRounds(
  workers: Workers,
  { job, result }: DiskRequest,
  rules: Rules,
  passes: RoundPasses,
): Finished {
  const { thread, workspace } = workers
  const { run, rounds, traits, presentation } = rules
  const { checkpoints } = passes
  for (; ; run.round++) {
    thread.progress(job.algorithm, run.round, rounds < Infinity ? rounds : undefined)
    const { isResuming } = checkpoints
    const anyActive = thread.sum(passes.pass(isResuming ? {} : run.totals)) > 0
    if (traits.isAsynchronous ? passes.isQuiet() : !isResuming && rules.isOver(anyActive)) break
    checkpoints.endRound()
    passes.swapMessages()
  }

  const { vertices } = passes.values
  const file = new File(result.path, result.descriptor)
  const finish = (value: number) => {
    const finished = Number(rules.result?.(value))
    return Number.isNaN(finished) ? rules.notANumber('result') : finished
  }
  writeInIdOrder(workers, passes.values, { file, index: 0 }, rules.result && finish)
  const room = Math.floor(workspace.freeBytes / 4)
  const counters = workspace.take(Uint32Array, Math.min(vertices, room))
  const summary = thread.broadcast(() =>
    rules.summarise(vertices, (visit) => scanResult(file, vertices, visit), counters),
  )
  return {
    columns: [{ name: 'value', kind: presentation.kind ?? 'real' }],
    iterations: run.round,
    summary,
    top: presentation.top,
    ...checkpoints.resumption,
  }
}
