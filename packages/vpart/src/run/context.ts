import type { Channel, Rules } from '@graphmill/engine/internal'
import { copiesOf } from '@graphmill/out-of-core/internal'
import type { Thread } from '@graphmill/runtime'
import type { Arena, ArrayType, Heap } from '@graphmill/runtime/internal'
import type { Geometry } from '../layout/shape.js'
import type { Tuning } from '../tuning.js'
import type { RunIo } from './run-io.js'

/** What decides the memory of a run. */
export interface Sizes {
  geometry: Geometry
  tuning: Tuning
  threads: number
  /** Whether edges are read with their weights. */
  hasWeights: boolean
}

export interface RunContext extends Sizes {
  thread: Thread
  rules: Rules
  io: RunIo
  /** All threads take the same from it, in the same order. */
  workspace: Arena
  /** The workspace's memory. */
  heap: Heap
}

/** For one of the program's channels. The geometry is that of its layout. */
export interface RouteContext extends RunContext {
  channel: Channel
}

/** An array for each thread. */
export function takeEach<T>(
  { workspace, threads }: RunContext,
  Type: ArrayType<T>,
  length: number,
): T[] {
  return Array.from({ length: threads }, () => workspace.take(Type, length))
}

/** An array for this thread alone. */
export function takeOwn<T>(context: RunContext, Type: ArrayType<T>, length: number): T {
  return takeEach(context, Type, length)[context.thread.index]
}

/** How many of a list's last edges are to be left out, if it ends with self-loops. */
export const skippedLoopsOf = ({ channel, geometry }: RouteContext) =>
  channel.skipsSelfLoops ? copiesOf(geometry.shape.orientation) : 0
