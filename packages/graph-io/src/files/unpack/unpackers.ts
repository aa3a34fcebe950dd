// Threads that decode bzip2, xz and zstd. WebAssembly gives its memory back only when its thread
// ends, so they are not the team's, and are stopped before the import proper.

import { on } from 'node:events'
import type { Worker } from 'node:worker_threads'
import { InputError, ResourceError, type RunControl } from '@graphmill/runtime'
import {
  addressRoom,
  baselineMemory,
  fileBeside,
  fileError,
  fitTeam,
  GIB,
  requireRoomForThreads,
  startThread,
} from '@graphmill/runtime/internal'
import { damaged } from '../containers.js'
import type { Input } from '../input.js'
import { type Budget, THREAD_BYTES } from './budget.js'
import type { UnpackOrder, UnpackOutcome, UnpackReport } from './serve.js'

const COMMANDS = { bzip2: 'bzip2 -dk', xz: 'xz -dk', zstd: 'zstd -dk' }

interface Control extends RunControl {
  /** The thread waits for it now and then. */
  onPause(plainBytes: number, packedBytes: number): Promise<void>
}
/** The address space that the decoders of xz and zstd reserve, being WebAssembly. */
const RESERVED_BYTES = 11 * GIB

export class Unpackers {
  private readonly idle: Worker[] = []

  constructor(private readonly budget: Budget) {}

  /** Writes the plain bytes into the file `to`, and returns their number. */
  async unpack(
    compression: UnpackOrder['compression'],
    input: Input,
    to: string,
    control: Control,
  ): Promise<number> {
    const { name, path } = input
    const room =
      compression === 'bzip2' || this.idle.length > 0 ? undefined : addressRoom('ulimit -v')
    if (room && room.bytes < RESERVED_BYTES) {
      const { message } = room.refusal(`Decompressing ${name}`, RESERVED_BYTES - room.bytes)
      throw new ResourceError(`${message} Or unpack it first, with ${COMMANDS[compression]}.`)
    }
    const { memoryBytes, team } = this.budget
    const spareBytes = memoryBytes - baselineMemory(team.threads) - THREAD_BYTES
    const outcome = await this.run({ compression, from: path, to, spareBytes }, control)
    if ('plainBytes' in outcome) return outcome.plainBytes
    if ('damage' in outcome) throw damaged(name, compression, outcome.damage)
    if ('systemError' in outcome) {
      const { systemError } = outcome
      throw fileError(systemError, systemError.path === to ? 'write' : 'read', systemError.path)
    }
    if ('windowBytes' in outcome) {
      const ownBytes = THREAD_BYTES + outcome.windowBytes
      const bytesWith = (threads: number) => baselineMemory(threads) + ownBytes
      await fitTeam(team, `Decompressing ${name}`, bytesWith, memoryBytes)
      return this.unpack(compression, input, to, control)
    }
    throw new InputError(
      `${name}: the ${compression} data uses ${Object(outcome).unsupported}, which graphmill cannot read. Unpack it first, with ${COMMANDS[compression]}.`,
    )
  }

  async stop(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((worker) => worker.terminate()))
  }

  private async run(order: UnpackOrder, control: Control): Promise<UnpackOutcome> {
    const worker = this.idle.pop() ?? startWorker()
    let outcome: UnpackOutcome | undefined
    try {
      worker.postMessage(order)
      for await (const [reply] of on(worker, 'message', { signal: control.signal })) {
        if (!reply.progress) {
          outcome = reply
          break
        }
        const { progress, plainBytes }: UnpackReport = reply
        control.onProgress?.(progress)
        if (plainBytes === undefined) continue
        await control.onPause(plainBytes, progress.done)
        worker.postMessage(null)
      }
      return outcome as UnpackOutcome
    } finally {
      // A decoder that has failed is in no state to go on.
      if (outcome && 'plainBytes' in outcome) this.idle.push(worker)
      else await worker.terminate()
    }
  }
}

function startWorker(): Worker {
  requireRoomForThreads(1)
  return startThread(fileBeside(import.meta.url, 'unpack-tasks.js'))
}
