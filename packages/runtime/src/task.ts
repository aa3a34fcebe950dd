import type { MessagePort } from 'node:worker_threads'
import type { PackedError } from './errors.js'
import type { Thread } from './thread.js'

/** What every thread of a team runs. The leader's return value is the result. */
export type TaskFunction<Input, Output> = (thread: Thread, input: Input) => Output

/** Names a function so that each thread can load it; closures cannot cross threads. */
export interface Task<Input, Output> {
  /** URL of built JavaScript. */
  module: string
  name: string
  /**
   * The export is an async function that takes the input and returns the task function: the place
   * to import further modules, since a task function cannot await.
   */
  staged?: boolean
  /** Carries the types only. */
  signature?: TaskFunction<Input, Output>
}

export async function loadTask<Input, Output>(
  task: Task<Input, Output>,
  input: Input,
): Promise<TaskFunction<Input, Output>> {
  const exported = (await import(task.module))[task.name]
  if (typeof exported !== 'function') {
    throw new TypeError(`${task.module} exports no function named ${task.name}`)
  }
  return task.staged ? exported(input) : exported
}

/** One thread's part in a run, as posted to its worker. */
export interface Assignment {
  task: Task<unknown, unknown>
  input: unknown
  index: number
  threads: number
  words: Int32Array
  slots: Float64Array
  ports: MessagePort[]
  progressPort?: MessagePort
}

/** Neither field is set for a thread that only stopped because another failed. */
export interface Outcome {
  output?: unknown
  error?: PackedError
}

/** What a worker is sent. It replies to all but `holdings`, and a `preload` that is not `awaited`. */
export type Order =
  | { holdings: MessagePort }
  | { assignment: Assignment }
  | { collect: true }
  | { preload: string; awaited?: true }

/** A `failure` is an outcome that could not be posted. */
export type Reply = { outcome: Outcome } | { failure: PackedError }
