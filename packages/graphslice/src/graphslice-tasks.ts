// The entry that threads load.

import type { TaskFunction } from '@graphmill/runtime/internal'
import { prepareInstruction } from './execute.js'
import type { Instruction, KeptSlices, Reply } from './instructions.js'
import { Network } from './transport/network.js'
import { ThreadTransport } from './transport/thread-transport.js'

/** Any thread may be any worker next time, so the caller keeps the slices, which are shared arrays. */
export interface ThreadInstruction {
  instruction: Instruction
  kept: KeptSlices[]
}

export async function work({
  instruction,
}: ThreadInstruction): Promise<
  TaskFunction<ThreadInstruction, { reply: Reply; kept: KeptSlices[] }>
> {
  const prepared = await prepareInstruction(instruction)
  return (thread, { kept }) => {
    const mine = { ...kept[thread.index] }
    const reply = prepared(
      new Network(new ThreadTransport(thread)),
      mine,
      ({ phase, done, total }) => {
        thread.throwIfStopped()
        thread.progress(phase, done, total)
      },
    )
    return { reply, kept: thread.gather(mine) }
  }
}
