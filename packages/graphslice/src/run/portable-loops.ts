// The loops of a portable program over a list of a worker's vertices. Each lane gets its own compiled
// copy (see `specialise`), so they refer to nothing outside themselves.

import type { Cursor, Steps } from '@graphmill/engine/internal'
import type { Pairs } from '../slice/growing.js'
import type { Slice } from '../slice/slice.js'

/** The vertices that a loop goes through. */
export interface Listed {
  indices: Uint32Array
  /** How many of them `receiveLoop` has left with flags. It moves those to the front. */
  kept: number
}

export function receiveLoop({ receive }: Steps, cursor: Cursor, listed: Listed) {
  return (from: number, to: number): number => {
    const { indices } = listed
    const { mail, empty, flags } = cursor
    let { kept } = listed
    let flagged = 0
    for (let i = from; i < to; i++) {
      const index = indices[i]
      const message = mail[index]
      mail[index] = empty
      flagged += receive(index, message)
      if (flags[index] !== 0) indices[kept++] = index
    }
    listed.kept = kept
    return flagged
  }
}

/** Without a list, all vertices send. */
export function sendLoop(
  { send }: Steps,
  cursor: Cursor,
  listed: Listed | null,
  slice: Slice,
  senders: Pairs,
  keepsFlags: boolean,
) {
  const ACTIVE = 1
  return (from: number, to: number): void => {
    const { offsets, ends, fanOffsets } = slice
    const { flags } = cursor
    for (let i = from; i < to; i++) {
      const index = listed === null ? i : listed.indices[i]
      if (listed !== null && (flags[index] & ACTIVE) === 0) continue
      if (!keepsFlags) flags[index] = 0
      if (offsets[index] === ends[index] && fanOffsets[index] === fanOffsets[index + 1]) continue
      const message = send(index)
      if (!Number.isNaN(message)) senders.push(index, message)
    }
  }
}
