// The entry of each piscina thread.

import { Barrier, RunStopped } from './barrier.js'
import { packError } from './errors.js'
import { collectGarbage } from './memory.js'
import { packViews, unpackViews } from './shared-arrays.js'
import { type Assignment, loadTask, type Outcome } from './task.js'
import { Thread } from './thread.js'

export async function work(assignment: Assignment): Promise<Outcome> {
  const { task, index, threads, words, slots, ports, progressPort } = assignment
  const barrier = new Barrier(threads, words)
  try {
    const input = unpackViews(assignment.input)
    const body = await loadTask(task, input)
    const thread = new Thread(index, {
      barrier,
      slots,
      ports,
      report: (progress) => progressPort?.postMessage(progress),
    })
    const output = body(thread, input)
    barrier.finish()
    return thread.isLeader ? { output: packViews(output) } : {}
  } catch (error) {
    barrier.stop()
    return error instanceof RunStopped ? {} : { error: packError(error) }
  } finally {
    // What was posted before still arrives.
    for (const port of ports) port.close()
  }
}

/** The barrier makes sure that each worker gets exactly one of these. */
export function collect({ threads, words }: Pick<Assignment, 'threads' | 'words'>): void {
  collectGarbage()
  new Barrier(threads, words).wait()
}
