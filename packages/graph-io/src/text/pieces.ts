import { KIB } from '@graphmill/runtime/internal'
import { CR, isLineEnd, LF } from '../base/bytes.js'
import { type Input, scanBytes } from '../files/input.js'

const PROBE_BYTES = 4 * KIB

/** The first line start at or after `offset`, or `giveUpAt` if there is none before it. */
export function lineStartFrom(input: Input, offset: number, giveUpAt = input.end): number {
  if (offset <= input.start) return input.start
  let found = giveUpAt
  scanBytes({ ...input, end: giveUpAt }, offset - 1, PROBE_BYTES, (bytes, position) => {
    const index = bytes.findIndex(isLineEnd)
    if (index >= 0) found = position + index + 1
    return index >= 0
  })
  return found
}

/** The input without its first lines. */
export function skipLines(input: Input, lines: number): Input {
  let left = lines
  let previous = 0
  let start = input.end
  scanBytes(input, input.start, PROBE_BYTES, (bytes, position) => {
    for (const [index, byte] of bytes.entries()) {
      const completesCrLf = byte === LF && previous === CR
      if (left === 0 && !completesCrLf) {
        start = position + index
        return true
      }
      if (isLineEnd(byte) && !completesCrLf) left--
      previous = byte
    }
    return false
  })
  return { ...input, start }
}
