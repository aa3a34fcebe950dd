import type { Task, Thread } from '@graphmill/runtime'
import { fileBeside } from '@graphmill/runtime/internal'
import type { mergePatch } from '@graphmill/shard-format/internal'

/** The task that runs a function, under the name by which one of the threads' entries exports it. */
export function taskOf<Run extends (thread: Thread, job: never) => unknown>(
  name: string,
  entry = 'graph-io-tasks',
): Task<Parameters<Run>[1], ReturnType<Run>> {
  return { module: fileBeside(import.meta.url, `${entry}.js`), name }
}

export const MERGE_TASK = taskOf<typeof mergePatch>('mergePatch')
