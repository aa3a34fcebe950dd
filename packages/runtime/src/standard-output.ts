// Standard output as a place for data. Bytes go out in order, no faster than they are read.

import { writeSync } from 'node:fs'
import { UsageError } from './errors.js'
import { fileError, withFileErrors } from './file.js'
import type { Thread } from './thread.js'

/** What a user writes in place of a file's name. */
export const STANDARD_OUTPUT = '-'
const NAME = 'standard output'
const DESCRIPTOR = 1
const [SHORTEST_NAP_MS, LONGEST_NAP_MS] = [0.02, 20]

export function requireFolderName(path: string, what: string): void {
  if (path === STANDARD_OUTPUT)
    throw new UsageError(`${what} is a folder, so it cannot go to ${NAME}. Give it a name.`)
}

/** Unwinds a writer whose reader has had enough, as `head` soon has. That is no failure. */
export class ReaderLeft extends Error {}

export const meansReaderLeft = (error: unknown) =>
  ['EPIPE', 'ECONNRESET'].includes(Object(error).code)

/** For a file or a device. Node's own stream takes a write that a full disk cuts short for a whole one. */
export function writeWhole(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += writeSync(descriptor, bytes, done)
}

/** Or to a device such as /dev/null; but not to a pipe, a socket or a terminal. */
export const leadsToFile = (stream: object) => 'fd' in stream && !('setNoDelay' in stream)

/** For the calling thread. Resolves once the bytes are out, behind whatever was printed before. */
export async function send(bytes: Uint8Array, signal?: AbortSignal): Promise<void> {
  const { stdout } = process
  if (leadsToFile(stdout)) return withFileErrors('write', NAME, () => writeWhole(DESCRIPTOR, bytes))
  const error = await new Promise((resolve) => {
    const giveUp = () => resolve(undefined)
    signal?.addEventListener('abort', giveUp)
    stdout.write(bytes, (error) => {
      signal?.removeEventListener('abort', giveUp)
      // The stream is about to emit it, which would end a process that does not listen.
      if (error) stdout.once('error', () => {})
      resolve(error)
    })
    if (signal?.aborted) giveUp()
  })
  if (error) throw meansReaderLeft(error) ? new ReaderLeft() : fileError(error, 'write', NAME)
}

const sleeper = new Int32Array(new SharedArrayBuffer(4))

/** For a task, which cannot await. Returns whether anyone still reads. */
export function sendFromTask(thread: Thread, bytes: Uint8Array): boolean {
  for (let [done, napMs] = [0, SHORTEST_NAP_MS]; done < bytes.length; ) {
    try {
      done += writeSync(DESCRIPTOR, bytes, done)
      napMs = SHORTEST_NAP_MS
    } catch (error) {
      if (meansReaderLeft(error)) return false
      if (Object(error).code !== 'EAGAIN') throw fileError(error, 'write', NAME)
      thread.throwIfStopped()
      Atomics.wait(sleeper, 0, 0, napMs)
      napMs = Math.min(LONGEST_NAP_MS, 2 * napMs)
    }
  }
  return true
}
