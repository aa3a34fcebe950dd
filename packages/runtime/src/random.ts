/** Scrambles 32 bits, one to one. */
export function mix32(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b)
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35)
  return x ^ (x >>> 16)
}

/**
 * The sfc32 generator. Each `stream` of a seed is independent, so work cut into numbered pieces
 * draws the same numbers on any number of threads.
 */
export class Random {
  private readonly state: Int32Array

  constructor(seed: number, stream = 0) {
    const high = Math.floor(seed / 2 ** 32) ^ 0x9e3779b9
    this.state = Int32Array.of(mix32(seed), mix32(high), mix32(stream + 1), 1)
    for (let i = 0; i < 16; i++) this.bits()
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const { state } = this
    const b = state[1]
    const c = state[2]
    const result = (state[0] + b + state[3]++) | 0
    state[0] = b ^ (b >>> 9)
    state[1] = c + (c << 3)
    state[2] = ((c << 21) | (c >>> 11)) + result
    return result
  }

  /** In [0, 1). */
  fraction(): number {
    return (this.bits() >>> 0) / 2 ** 32
  }

  /** A whole number in [0, bound). */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound)
  }
}

/** Eight hexadecimal digits for a name that is no secret. Loading `node:crypto` would slow every thread's start. */
export const randomTag = () =>
  Math.floor(Math.random() * 2 ** 32)
    .toString(16)
    .padStart(8, '0')
