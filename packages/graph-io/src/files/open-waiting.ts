import { constants, createReadStream, fstatSync, openSync } from 'node:fs'
import { Socket } from 'node:net'
import type { Readable } from 'node:stream'
import { isatty, ReadStream } from 'node:tty'
import { withFileErrors } from '@graphmill/runtime/internal'

/** A read that waited for a pipe's writer, or for typing, could not be cancelled, and would keep the process from ending. */
export function openWaiting(path: string): Readable {
  const fd = withFileErrors('read', path, () =>
    openSync(path, constants.O_RDONLY | constants.O_NONBLOCK),
  )
  if (fstatSync(fd).isFIFO()) return new Socket({ fd, writable: false })
  return isatty(fd) ? new ReadStream(fd) : createReadStream('', { fd })
}
