// The loop that runs a GraphSlice program's separators. Each program gets its own compiled copy (see
// `specialise`), so it refers to nothing outside itself.

import type { SliceProgram, SliceRun } from '@graphmill/engine'
import type { Separator, SliceEdge } from '@graphmill/engine/internal'
import type { Slice } from '../slice/slice.js'
import type { Mailbox, Put, Work } from './message-loops.js'

export interface Views {
  run: SliceRun
  edgeAt(separator: number, edge: number): SliceEdge
  separatorAt(separator: number): Separator
  numberOf(value: unknown, what: string): number
}

export function apiSeparatorLoop(
  program: SliceProgram,
  views: Views,
  put: Put,
  box: Mailbox,
  work: Work,
  slice: Slice,
) {
  const { edgeCompute = null, separate = null } = program
  const { run, edgeAt, separatorAt, numberOf } = views
  return (from: number, to: number): void => {
    const { offsets, slots } = slice
    const { mail } = box
    const { keys, values, base } = work
    for (let i = from; i < to; i++) {
      const separator = base + keys[i]
      const separation = values[i]
      const [start, end] = [offsets[separator], offsets[separator + 1]]
      if (separate !== null) {
        if (start < end) separate(separatorAt(separator), separation, run)
        continue
      }
      for (let edge = start; edge < end; edge++) {
        const message =
          edgeCompute === null ? separation : edgeCompute(separation, edgeAt(separator, edge), run)
        if (message !== null)
          put(
            mail,
            slots[edge] | 0,
            numberOf(message, 'what edgeCompute returns, unless it is null,'),
          )
      }
    }
  }
}
