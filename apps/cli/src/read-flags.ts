// The options for reading a file, to and from their flags.

import type { ReadOptions } from '@graphmill/graph-io'
import { PART_OPTIONS, type PartOptions, READ_OPTIONS } from '@graphmill/graph-io/internal'
import { asFlag, option, picked } from '@graphmill/runtime/internal'

export interface ReadFlags extends ReadOptions, PartOptions {
  undirected?: boolean
}

/** Only the options for reading and for a part, and only those that were given. */
export function readOptionsOf(flags: ReadFlags): ReadOptions & PartOptions {
  return picked(flags.undirected ? { ...flags, directed: false } : flags, [
    ...READ_OPTIONS,
    ...PART_OPTIONS,
  ])
}

/** The words of a command that would give these options. */
export const flagsOf = (options: ReadOptions): string[] =>
  Object.entries(options).flatMap(([name, value]) =>
    typeof value === 'boolean'
      ? asFlag(option(name, value))
      : [asFlag(option(name)), String(value)],
  )
