// Decides when a copy that is still being unpacked or received deserves a look. A small file may
// expand without bound, so what is wrong with it must be found before its end.

import { KIB, MIB } from '@graphmill/runtime/internal'
import { CR, LF } from '../base/bytes.js'
import { MAX_LINE_BYTES } from '../base/limits.js'
import { type Input, scanBytes } from './input.js'

/** More than a plan looks at. */
export const START_BYTES = 2 * MIB
const STRETCH_BYTES = 16 * MIB
/** From here on, a look at the start costs next to nothing beside the rest. */
const ROUTINE_BYTES = 64 * MIB
/** Real graphs shrink to a fifth or so, and their markup to a fiftieth. */
const SUSPECT_RATIO = 100

/** Why it is looked at: it has grown large, it expands hugely, or its last line is very long. */
export type Doubt = 'size' | 'ratio' | 'line'
export type Inspector = (arrived: Input, doubt: Doubt) => Promise<void>

export class GrowthWatch {
  private last = { bytes: 0, packedBytes: 0 }
  /** How much had arrived when all of it was last read. It must double first, which bounds the cost. */
  private readBytes = 0

  constructor(private readonly inspect: Inspector) {}

  isDue(bytes: number): boolean {
    return bytes - this.last.bytes >= STRETCH_BYTES
  }

  /** `packedBytes` is how much of its source has been used. */
  async look(copy: Input, packedBytes: number): Promise<void> {
    const { last } = this
    const bytes = copy.end
    if (bytes < START_BYTES) return
    this.last = { bytes, packedBytes }
    const arrived: Input = { ...copy, isGrowing: true }
    const isSuspect = bytes - last.bytes > SUSPECT_RATIO * (packedBytes - last.packedBytes)
    if (isSuspect && bytes >= 2 * this.readBytes) {
      this.readBytes = bytes
      await this.inspect(arrived, 'ratio')
    } else if (endsInLongLine(copy)) await this.inspect(arrived, 'line')
    else if (this.readBytes === 0 && last.bytes < ROUTINE_BYTES && bytes >= ROUTINE_BYTES)
      await this.inspect({ ...arrived, end: START_BYTES }, 'size')
  }
}

function endsInLongLine(input: Input): boolean {
  const start = input.end - MAX_LINE_BYTES - MIB
  let hasLineEnd = start < 0
  scanBytes(input, hasLineEnd ? input.end : start, 64 * KIB, (bytes) => {
    hasLineEnd = bytes.includes(LF) || bytes.includes(CR)
    return hasLineEnd
  })
  return !hasLineEnd
}
