import { copyBytes } from '@graphmill/runtime/internal'

/** Typed arrays for one peer. Each is padded to eight bytes on its way. */
export type Parts = readonly (Float64Array | Uint32Array)[]

/** What a worker needs of threads, or of MPI. */
export interface Transport {
  readonly worker: number
  readonly workers: number
  /**
   * Sends each other worker its parts, one to one, and returns what each has sent, end to end. That
   * stays readable until the next exchange. A worker's own entries are ignored.
   */
  exchange(outgoing: Parts[]): DataView[]
}

export const padded = (bytes: number) => Math.ceil(bytes / 8) * 8

export const bytesOf = (parts: Parts) =>
  parts.reduce((sum, part) => sum + padded((part instanceof Float64Array ? 8 : 4) * part.length), 0)

/** Up to so many numbers are copied faster one by one than through a view of their own. */
const SHORT_PART = 32

/** `into` covers its whole buffer. */
export function pack(parts: Parts, into: DataView, byteOffset: number): void {
  let at = byteOffset
  for (const part of parts) {
    const { length } = part
    const isDoubles = part instanceof Float64Array
    if (length > SHORT_PART)
      copyBytes(into.buffer, at, part.buffer, part.byteOffset, part.byteLength)
    else if (isDoubles) for (let i = 0; i < length; i++) into.setFloat64(at + 8 * i, part[i], true)
    else for (let i = 0; i < length; i++) into.setUint32(at + 4 * i, part[i], true)
    at += padded((isDoubles ? 8 : 4) * length)
  }
}

/** Room to grow, so that a buffer is seldom replaced. */
export const roomFor = (bytes: number) => padded(Math.max(2 ** 12, 1.25 * bytes))
