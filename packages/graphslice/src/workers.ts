// The workers of one graph, as the calling thread sees them.

import type { Progress, RunControl, Task, Team } from '@graphmill/runtime'
import { fileBeside, throwIfAborted } from '@graphmill/runtime/internal'
import type { ThreadInstruction, ThreadReply } from './graphslice-tasks.js'
import type { Instruction, KeptSlices, Reply } from './instructions.js'
import type { MpiWorld } from './mpi/world.js'

const WORK: Task<ThreadInstruction, ThreadReply> = {
  module: fileBeside(import.meta.url, 'graphslice-tasks.js'),
  name: 'work',
  staged: true,
}

export interface Workers {
  send(instruction: Instruction, control: RunControl): Promise<Reply>
  /** Frees the slices. */
  release(isLarge: boolean): Promise<void>
}

export function threadWorkers(callers: Team, workers: number): Workers {
  const team = callers.threads === workers ? callers : callers.resized(workers)
  let kept: KeptSlices[] = []
  return {
    async send(instruction, control) {
      const outcome = await team.run(WORK, { instruction, kept }, control)
      kept = outcome.kept
      return outcome.reply
    },
    async release(isLarge) {
      kept = []
      if (team !== callers) await team.close()
      if (isLarge) await callers.reclaimMemory()
    },
  }
}

let graphs = 0

export function mpiWorkers(team: Team, world: MpiWorld): Workers {
  const graph = graphs++
  return {
    async send(instruction, { signal, onProgress }) {
      throwIfAborted(signal)
      const tick = (progress: Progress) => {
        onProgress?.(progress)
        throwIfAborted(signal)
      }
      return world.give(graph, instruction, { tick }, (work) => team.runSerially(work, signal))
    },
    async release() {
      world.release(graph)
    },
  }
}
