// The thread that decodes bzip2, xz and zstd, a file at a time.

import { once } from 'node:events'
import type { MessagePort } from 'node:worker_threads'
import type { Progress } from '@graphmill/runtime'
import { collectGarbage, File, MIB } from '@graphmill/runtime/internal'
import { DamageError, PackedFile, UnsupportedError } from './codec.js'
import { CODECS } from './codecs.js'

const [BYTES_BETWEEN_REPORTS, BYTES_BETWEEN_WAITS] = [MIB, 8 * MIB]
/** The libraries give each chunk a new buffer, and those would pile up against the memory cap. */
const BYTES_BETWEEN_COLLECTIONS = 8 * MIB

export interface UnpackOrder {
  compression: keyof typeof CODECS
  from: string
  to: string
  /** What the memory cap leaves for a window. */
  spareBytes: number
}

export type UnpackOutcome =
  | { plainBytes: number }
  | { windowBytes: number }
  | { damage: string }
  | { unsupported: string }
  | { systemError: { code: string; errno: number; syscall: string; message: string; path: string } }

/** With `plainBytes`, the thread waits for a message before it goes on. */
export interface UnpackReport {
  progress: Progress
  plainBytes?: number
}

let garbageBytes = 0

export function serve(port: MessagePort): void {
  async function report(message: UnpackReport): Promise<void> {
    port.postMessage(message)
    if (message.plainBytes !== undefined) await once(port, 'message')
  }
  port.on('message', async (order: UnpackOrder | null) => {
    if (order) port.postMessage(await unpack(order, report).catch((e) => outcomeOf(e, order)))
  })
}

async function unpack(
  { compression, from, to, spareBytes }: UnpackOrder,
  report: (message: UnpackReport) => Promise<void>,
): Promise<UnpackOutcome> {
  const codec = await CODECS[compression]()
  const files: File[] = []
  try {
    files.push(File.open(from))
    files.push(File.open(to, 'update'))
    const packed = new PackedFile(files[0])
    const windowBytes = codec.windowBytes(packed)
    if (windowBytes > spareBytes) return { windowBytes }
    let [plainBytes, reportedBytes, waitedBytes] = [0, 0, 0]
    for await (const chunk of codec.decode(packed)) {
      files[1].write(chunk, plainBytes)
      plainBytes += chunk.length
      garbageBytes += chunk.length
      if (garbageBytes >= BYTES_BETWEEN_COLLECTIONS) {
        garbageBytes = 0
        collectGarbage()
      }
      if (plainBytes - reportedBytes < BYTES_BETWEEN_REPORTS) continue
      reportedBytes = plainBytes
      const waits = plainBytes - waitedBytes >= BYTES_BETWEEN_WAITS
      if (waits) waitedBytes = plainBytes
      const progress = { phase: 'decompressing', done: packed.position, total: packed.size }
      await report({ progress, plainBytes: waits ? plainBytes : undefined })
    }
    return { plainBytes }
  } finally {
    for (const file of files) file.close()
  }
}

/** An error's class and fields would not survive the way to the calling thread. */
function outcomeOf(error: unknown, { to }: UnpackOrder): UnpackOutcome {
  if (error instanceof DamageError) return { damage: error.message }
  if (error instanceof UnsupportedError) return { unsupported: error.message }
  const { code, errno, syscall, message, path = to } = Object(Object(error).cause)
  if (!syscall) throw error
  return { systemError: { code, errno, syscall, message, path } }
}
