// `--stream` and `--commit`, for an evolving program.

import {
  choosesPart,
  displayName,
  isStoreFolder,
  openWaiting,
  readChanges,
  STANDARD_INPUT,
} from '@graphmill/graph-io/internal'
import { UsageError } from '@graphmill/runtime'
import type { Context } from './context.js'
import type { RunFlags } from './run-options.js'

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
  const input = stream === STANDARD_INPUT ? process.stdin : openWaiting(stream)
  defer(() => input.destroy())
  return readChanges(input, displayName(stream))
}
