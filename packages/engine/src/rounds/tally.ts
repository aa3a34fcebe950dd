// Combiners that need all of a vertex's messages, and so cannot fold them on their way.

import type { Arena } from '@graphmill/runtime/internal'
import type { ChannelTraits } from '../engine.js'
import { HIndexCounter } from './h-index-counter.js'
import { ModeCounter } from './mode-counter.js'

/** `for (tally.begin(most); tally.nextPass(); ) for (each) tally.add(each)`. It passes over NaN. */
export interface Tally {
  /** After the last pass. A mode of nothing is NaN. */
  readonly result: number
  begin(most: number): void
  nextPass(): boolean
  add(number: number): void
  addAll(numbers: Float64Array, from: number, to: number): void
}

/** Outside memory, a thread counts so many different messages at a time. */
export const TALLIED_MESSAGES = 2 ** 16

/** What `tallyFor` takes of its arena. */
export const tallyBytes = ({ tally }: ChannelTraits, messages = TALLIED_MESSAGES) =>
  tally === 'mode' ? ModeCounter.bytesFor(messages) : 0

export const tallyFor = (
  { tally }: ChannelTraits,
  arena: Arena,
  messages = TALLIED_MESSAGES,
): Tally => (tally === 'mode' ? new ModeCounter(arena, messages) : new HIndexCounter())
