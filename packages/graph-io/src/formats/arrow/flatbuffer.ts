// Reads FlatBuffers, in which Arrow keeps its metadata. Unlike apache-arrow's reader, it checks
// every offset and length against the bytes, and it takes no time to load.

import { damaged } from '../../columnar/undecodable.js'

export const malformedMetadata = () => damaged('its metadata is malformed')

/** Fields go by their place in the table's declaration. A union takes two: its type, and its value. */
export class FlatTable {
  private constructor(
    private readonly bytes: Buffer,
    private readonly at: number,
  ) {}

  static root(bytes: Buffer): FlatTable {
    return new FlatTable(bytes, integerAt(bytes, 0, 4))
  }

  integer(field: number, width: number, fallback = 0): number {
    const at = this.placeOf(field)
    return at === undefined ? fallback : integerAt(this.bytes, at, width)
  }

  table(field: number): FlatTable | undefined {
    const at = this.placeOf(field)
    return at === undefined ? undefined : new FlatTable(this.bytes, this.follow(at))
  }

  text(field: number): string {
    const [start, length] = this.vector(field, 1)
    return this.bytes.toString('utf8', start, start + length)
  }

  *tables(field: number): Generator<FlatTable> {
    const [start, length] = this.vector(field, 4)
    for (let i = 0; i < length; i++) yield new FlatTable(this.bytes, this.follow(start + 4 * i))
  }

  /** A vector of structs that have so many words of 64 bits. */
  structs(field: number, words: number) {
    const [start, length] = this.vector(field, 8 * words)
    const at = (index: number, word: number, width = 8) => {
      if (!(index >= 0 && index < length)) throw malformedMetadata()
      return integerAt(this.bytes, start + 8 * (index * words + word), width)
    }
    return { length, at }
  }

  private vector(field: number, width: number): [start: number, length: number] {
    const place = this.placeOf(field)
    if (place === undefined) return [0, 0]
    const at = this.follow(place)
    const length = integerAt(this.bytes, at, 4)
    if (length < 0 || at + 4 + length * width > this.bytes.length) throw malformedMetadata()
    return [at + 4, length]
  }

  private follow(at: number): number {
    return at + integerAt(this.bytes, at, 4)
  }

  private placeOf(field: number): number | undefined {
    const { bytes, at } = this
    const offsets = at - integerAt(bytes, at, 4)
    const entry = 4 + 2 * field
    const offset =
      entry < integerAt(bytes, offsets, 2) ? integerAt(bytes, offsets + entry, 2) & 0xffff : 0
    return offset === 0 ? undefined : at + offset
  }
}

function integerAt(bytes: Buffer, at: number, width: number): number {
  if (at < 0 || at + width > bytes.length) throw malformedMetadata()
  return width === 8 ? Number(bytes.readBigInt64LE(at)) : bytes.readIntLE(at, width)
}
