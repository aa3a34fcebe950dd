// A cap may be enough for a job, and yet make it many times as slow as a little more memory would.

import { type Message, MIB, option, say } from '@graphmill/runtime/internal'

/** Efforts are rough, so it warns well before a job takes ten times as long. */
const [TOO_SLOW, FAST_ENOUGH] = [5, 2]
const FIRST_STEP_BYTES = 64 * MIB
/** As good as no cap. */
const AMPLE_BYTES = 2 ** 45

/** `effortWith` gives the effort of the job's estimate under a cap. */
export function tightCapWarning(
  what: string,
  capBytes: number,
  effortWith: (capBytes: number) => number,
): Message | undefined {
  const [effort, least] = [effortWith(capBytes), effortWith(AMPLE_BYTES)]
  if (!(effort > TOO_SLOW * least)) return undefined
  let moreBytes = FIRST_STEP_BYTES
  while (moreBytes < AMPLE_BYTES && effortWith(capBytes + moreBytes) > FAST_ENOUGH * least)
    moreBytes *= 2
  // Further threads may take up to half of what is added.
  const better = option('memory', `${Math.ceil((capBytes + 2 * moreBytes) / MIB)}M`)
  const times = Math.round(effort / effortWith(capBytes + moreBytes))
  return say`With so little memory, ${what} must cut the graph into very many parts. It would be roughly ${String(times)} times as fast with ${better}.`
}
