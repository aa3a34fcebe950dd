// `--stream` and `--commit`, for an evolving program.

import { constants, createReadStream, fstatSync, openSync } from 'node:fs'
import { Socket } from 'node:net'
import type { Readable } from 'node:stream'
import {
  choosesPart,
  displayName,
  isStoreFolder,
  readChanges,
  STANDARD_INPUT,
} from '@graphmill/graph-io/internal'
import { UsageError } from '@graphmill/runtime'
import { withFileErrors } from '@graphmill/runtime/internal'
import type { Context } from './context.js'
import type { RunFlags } from './run-options.js'

/** A read that waited for a named pipe's writer would keep the process from ending. */
function open(path: string): Readable {
  if (path === STANDARD_INPUT) return process.stdin
  const fd = withFileErrors('read', path, () =>
    openSync(path, constants.O_RDONLY | constants.O_NONBLOCK),
  )
  return fstatSync(fd).isFIFO() ? new Socket({ fd, writable: false }) : createReadStream('', { fd })
}

export function openStream(graph: string, flags: RunFlags, { defer }: Context) {
  const { stream, commit, repeat } = flags
  if (commit && choosesPart(flags))
    throw new UsageError('--commit changes a whole store, so no part of it can be chosen.')
  if (commit && !isStoreFolder(graph))
    throw new UsageError(
      `--commit needs a store, and ${displayName(graph)} is none. Import it first.`,
    )
  if (repeat > 1 && (commit || stream !== undefined))
    throw new UsageError(`--${commit ? 'commit' : 'stream'} works once, so leave out --repeat.`)
  if (stream === undefined) return undefined
  if (stream === STANDARD_INPUT && graph === STANDARD_INPUT)
    throw new UsageError('Only one of the graph and --stream can be standard input.')
  const input = open(stream)
  defer(() => input.destroy())
  return readChanges(input, displayName(stream))
}
