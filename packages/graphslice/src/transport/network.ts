// Batches of typed arrays between workers, over either transport. Every method is collective.

import { deserialize, serialize } from 'node:v8'
import { type PackedError, packError, spell } from '@graphmill/runtime/internal'
import { bytesOf, type Parts, padded, type Transport } from './transport.js'

/** In place of a header's count of parts: the sender has failed, and its error follows. */
const FAILED = 2 ** 32 - 1

/** Carries another worker's error, of which all workers now know. */
export class PeerFailure extends Error {
  constructor(
    readonly worker: number,
    readonly error: PackedError,
  ) {
    super(spell(error.message))
  }
}

function encode(value: unknown): Uint32Array {
  const bytes = serialize(value)
  const words = new Uint32Array(1 + Math.ceil(bytes.length / 4))
  words[0] = bytes.length
  new Uint8Array(words.buffer, 4).set(bytes)
  return words
}

const decode = <T>({ buffer, byteOffset, 0: length }: Parts[number]): T =>
  deserialize(new Uint8Array(buffer, byteOffset + 4, length).slice())

const [NO_WORDS, NO_DOUBLES] = [new Uint32Array(0), new Float64Array(0)]

/** The count, then each part's length: negative for 32-bit words, and less one so that none is -0. */
function headed(parts: Parts, count = parts.length): Parts {
  const header = new Float64Array(1 + parts.length)
  header[0] = count
  for (let i = 0; i < parts.length; i++)
    header[i + 1] = parts[i] instanceof Float64Array ? parts[i].length : -1 - parts[i].length
  return [header, ...parts]
}

export class Network {
  readonly worker: number
  readonly workers: number
  readonly isRoot: boolean
  /** To other workers, headers included. */
  bytesSent = 0

  constructor(private readonly transport: Transport) {
    this.worker = transport.worker
    this.workers = transport.workers
    this.isRoot = transport.worker === 0
  }

  /** By peer. */
  each<T>(make: (peer: number) => T): T[] {
    const made: T[] = []
    for (let peer = 0; peer < this.workers; peer++) made.push(make(peer))
    return made
  }

  /** Returns each peer's batch for this worker, readable until the next exchange. */
  exchange<Batch extends Parts>(batchFor: (peer: number) => readonly [...Batch]): Batch[] {
    const batches = this.each(batchFor) as unknown as Batch[]
    const outgoing = batches.map((batch, peer) => (peer === this.worker ? [] : headed(batch)))
    for (const parts of outgoing) this.bytesSent += bytesOf(parts)
    const incoming = this.transport.exchange(outgoing)
    return incoming.map((bytes, peer) =>
      peer === this.worker ? batches[peer] : (unpack(bytes, peer) as Batch),
    )
  }

  /** Every worker's plain data. */
  share<T>(value: T): T[] {
    const words = encode(value)
    return this.exchange(() => [words]).map(([each]) => decode<T>(each))
  }

  /** The root's plain data. */
  broadcast<T>(value?: T): T {
    const words = this.isRoot ? encode(value) : new Uint32Array(0)
    return decode(this.exchange(() => [words])[0][0])
  }

  numbers(value: number): number[] {
    const mine = Float64Array.of(value)
    return this.exchange(() => [mine]).map(([each]) => each[0])
  }

  sum(value: number): number {
    return this.numbers(value).reduce((sum, each) => sum + each)
  }

  all(isTrue: boolean): boolean {
    return this.sum(Number(isTrue)) === this.workers
  }

  /** Takes the place of this worker's next exchange, whichever that is, and fails it for the others. */
  fail(error: unknown): void {
    const parts = [encode(packError(error))]
    this.transport.exchange(this.each(() => headed(parts, FAILED)))
  }
}

function unpack(bytes: DataView, peer: number): Parts {
  const buffer = bytes.buffer as ArrayBuffer
  const stated = bytes.getFloat64(0, true)
  const count = stated === FAILED ? 1 : stated
  const parts: Parts[number][] = []
  for (let part = 0, at = bytes.byteOffset + 8 * (count + 1); part < count; part++) {
    const length = bytes.getFloat64(8 * (part + 1), true)
    // Most parts of a sparse superstep are empty, and making a view is much of its cost.
    if (length === 0 || length === -1) parts.push(length < 0 ? NO_WORDS : NO_DOUBLES)
    else if (length < 0) parts.push(new Uint32Array(buffer, at, -1 - length))
    else parts.push(new Float64Array(buffer, at, length))
    at += padded(length < 0 ? 4 * (-1 - length) : 8 * length)
  }
  if (stated === FAILED) throw new PeerFailure(peer, decode<PackedError>(parts[0]))
  return parts
}
