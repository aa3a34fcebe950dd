// The entry that threads load.

import type { TaskFunction } from '@graphmill/runtime'
import { prepareInstruction } from './execute.js'
import type { Instruction, KeptSlices, Reply } from './instructions.js'
import { Network } from './transport/network.js'
import { ThreadTransport } from './transport/thread-transport.js'

/** Any thread may be any worker next time, so the caller keeps the slices, which are shared arrays. */
export interface ThreadInstruction {
  instruction: Instruction
  kept: KeptSlices[]
}

export type ThreadReply = { reply: Reply; kept: KeptSlices[] }
type Work = TaskFunction<ThreadInstruction, ThreadReply>

export async function work({ instruction }: ThreadInstruction): Promise<Work> {
  const prepared = await prepareInstruction(instruction)
  return (thread, { kept }) => {
    const mine = { ...kept[thread.index] }
    const network = new Network(new ThreadTransport(thread))
    const reply = prepared(network, mine, ({ phase, done, total }) => {
      thread.throwIfStopped()
      thread.progress(phase, done, total)
    })
    return { reply, kept: thread.gather(mine) }
  }
}
