import type { Pairs } from './update-loops.js'

/** With more, the buckets' ends no longer stay in cache. */
const MOST_DIGIT_BITS = 11
/** A short run would spend its time on the buckets. */
const SHORT_DIGIT_BITS = 6
const starts = new Int32Array(2 ** MOST_DIGIT_BITS)

/** A stable sort by keys below `limit`. Returns whichever of the two then holds the pairs. */
export function sortPairs(pairs: Pairs, spare: Pairs, count: number, limit: number): Pairs {
  const keyBits = 32 - Math.clz32(Math.max(1, limit - 1))
  const passes = Math.ceil(keyBits / (count < starts.length ? SHORT_DIGIT_BITS : MOST_DIGIT_BITS))
  const digitBits = Math.ceil(keyBits / passes)
  let [from, to] = [pairs, spare]
  for (let shift = 0; shift < keyBits; shift += digitBits) {
    distribute(from, to, count, shift, 2 ** digitBits - 1)
    ;[from, to] = [to, from]
  }
  return from
}

function distribute(
  { keys, values }: Pairs,
  to: Pairs,
  count: number,
  shift: number,
  mask: number,
): void {
  const { keys: sortedKeys, values: sortedValues } = to
  starts.fill(0, 0, mask + 1)
  for (let i = 0; i < count; i++) starts[(keys[i] >>> shift) & mask]++
  for (let digit = 0, start = 0; digit <= mask; digit++) {
    const size = starts[digit]
    starts[digit] = start
    start += size
  }
  for (let i = 0; i < count; i++) {
    const at = starts[(keys[i] >>> shift) & mask]++
    sortedKeys[at] = keys[i]
    sortedValues[at] = values[i]
  }
}
