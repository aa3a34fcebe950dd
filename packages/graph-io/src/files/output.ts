// Where a writer's bytes go: to a file that gets its name once it is whole, or to standard output.

import { UsageError } from '@graphmill/runtime'
import {
  type File,
  printable,
  ReaderLeft,
  STANDARD_OUTPUT,
  StagedFile,
  send,
  throwIfAborted,
} from '@graphmill/runtime/internal'

let hasReaderLeft = false

/** Whether what went to standard output was cut short by its reader. */
export const wasOutputCutShort = () => hasReaderLeft

export class StandardOutput {
  readonly path = STANDARD_OUTPUT
  private readonly decoder = process.stdout.isTTY ? new TextDecoder() : undefined

  /** A terminal is shown the characters that it would obey. */
  async append(bytes: Uint8Array, signal?: AbortSignal): Promise<void> {
    const text = this.decoder?.decode(bytes, { stream: true }).replace(/[^\t\n]+/g, printable)
    await send(text === undefined ? bytes : Buffer.from(text), signal)
    throwIfAborted(signal)
  }
}

/** A file takes bytes at any position, and from any thread. */
export type Sink = File | StandardOutput

export interface Output {
  readonly path: string
  readonly file: Sink
  commit(): void
  /** Removes a file unless it was committed. It belongs in a `finally`. */
  discard(): void
}

export function refuseBinaryToTerminal(path: string, format: string): void {
  if (path === STANDARD_OUTPUT && process.stdout.isTTY)
    throw new UsageError(
      `${format} is a binary format, and standard output is a terminal. Redirect it, or name a file.`,
    )
}

export const claimOutput = (path: string): Output =>
  path === STANDARD_OUTPUT
    ? { path, file: new StandardOutput(), commit() {}, discard() {} }
    : new StagedFile(path)

/** Writing ends without an error if the reader of standard output leaves. */
export async function whileRead(writing: Promise<unknown>): Promise<void> {
  try {
    await writing
  } catch (error) {
    if (!(error instanceof ReaderLeft)) throw error
    hasReaderLeft = true
  }
}

export const outputName = (path: string) => (path === STANDARD_OUTPUT ? 'standard output' : path)
