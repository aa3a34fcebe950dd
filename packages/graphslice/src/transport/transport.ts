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
  parts.reduce((sum, part) => sum + padded(part.byteLength), 0)

export function pack(parts: Parts, into: ArrayBufferLike, byteOffset: number): void {
  let at = byteOffset
  for (const part of parts) {
    const Type = part instanceof Float64Array ? Float64Array : Uint32Array
    if (part.length > 0) new Type(into as ArrayBuffer, at, part.length).set(part)
    at += padded(part.byteLength)
  }
}

/** Room to grow, so that a buffer is seldom replaced. */
export const roomFor = (bytes: number) => padded(Math.max(2 ** 12, 1.25 * bytes))
