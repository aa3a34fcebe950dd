// Whole numbers in two, three or four bytes each, lowest byte first.

/** For numbers below a limit. */
export const bytesBelow = (limit: number) => (limit <= 2 ** 16 ? 2 : limit <= 2 ** 24 ? 3 : 4)

export const PACKED_NUMBERS = 2 ** 14

/** This thread's buffer for so many packed numbers. */
export const packed = new Uint8Array(4 * PACKED_NUMBERS)
const [halves, words] = [new Uint16Array(packed.buffer), new Uint32Array(packed.buffer)]

export function pack(numbers: Uint32Array, width: number): void {
  if (width !== 3) {
    ;(width === 2 ? halves : words).set(numbers)
    return
  }
  for (let i = 0, at = 0; i < numbers.length; i++, at += 3) {
    const number = numbers[i]
    packed[at] = number
    packed[at + 1] = number >>> 8
    packed[at + 2] = number >>> 16
  }
}

/** Adds `base` to each. */
export function unpack(into: Uint32Array, width: number, base: number): void {
  if (width === 2) for (let i = 0; i < into.length; i++) into[i] = base + halves[i]
  else if (width === 3) unpackTriples(into, base)
  else for (let i = 0; i < into.length; i++) into[i] = base + words[i]
}

function unpackTriples(into: Uint32Array, base: number): void {
  const [from, whole] = [words, into.length & ~3]
  for (let i = whole; i < into.length; i++)
    into[i] = base + (packed[3 * i] | (packed[3 * i + 1] << 8) | (packed[3 * i + 2] << 16))
  for (let i = 0, at = 0; i < whole; i += 4, at += 3) {
    const first = from[at] | 0
    const second = from[at + 1] | 0
    const third = from[at + 2] | 0
    into[i] = base + (first & 0xffffff)
    into[i + 1] = base + ((first >>> 24) | ((second & 0xffff) << 8))
    into[i + 2] = base + ((second >>> 16) | ((third & 0xff) << 16))
    into[i + 3] = base + (third >>> 8)
  }
}
