// Thrift's compact protocol, as far as it takes to read a page's header and to check a footer.
// hyparquet's reader allocates whatever length a list claims, so it sees only what passed here.

import { damaged } from '../../columnar/undecodable.js'

export const [STOP, TRUE, FALSE, BYTE, I16, I32, I64, DOUBLE, BINARY, LIST] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9,
]
export const STRUCT = 12
const MOST_DEPTH = 32

/** By field number. Only numbers, booleans and structs are kept, unless the reader keeps all. */
export type Struct = Record<number, unknown>

export class ThriftReader {
  at = 0

  constructor(
    private readonly bytes: Buffer,
    /** Lists and strings too. */
    private readonly keepsAll = false,
  ) {}

  /** Whether an error came from reading beyond the bytes. */
  get isCutShort(): boolean {
    return this.at > this.bytes.length
  }

  struct(depth = 0): Struct {
    const struct: Struct = {}
    this.forEachField((id, type) => {
      struct[id] = this.value(type, depth)
    })
    return struct
  }

  /** `read` must consume the field's value. */
  forEachField(read: (id: number, type: number) => void): void {
    for (let id = 0, header = this.byte(); header !== STOP; header = this.byte()) {
      id = header >> 4 ? id + (header >> 4) : this.signed()
      read(id, header & 15)
    }
  }

  /** Returns the number of its elements, and their type. */
  listHeader(): [number, number] {
    const header = this.byte()
    return [header >> 4 === 15 ? this.unsigned() : header >> 4, header & 15]
  }

  value(type: number, depth = 0): unknown {
    if (type === TRUE || type === FALSE) return type === TRUE
    if (type === I16 || type === I32 || type === I64) return this.signed()
    if (type === STRUCT && depth < MOST_DEPTH) return this.struct(depth + 1)
    if (type === LIST && depth < MOST_DEPTH) {
      const [length, element] = this.listHeader()
      const list: unknown[] | undefined = this.keepsAll ? [] : undefined
      for (let i = 0; i < length; i++) {
        const value = this.value(element <= FALSE ? BYTE : element, depth + 1)
        list?.push(value)
      }
      return list
    }
    if (type === BINARY) {
      const length = this.unsigned()
      this.skip(length)
      return this.keepsAll ? this.bytes.subarray(this.at - length, this.at) : undefined
    }
    if (type !== BYTE && type !== DOUBLE) throw malformedMetadata()
    this.skip(type === BYTE ? 1 : 8)
    return undefined
  }

  private skip(bytes: number): void {
    this.at += bytes
    if (this.isCutShort) throw malformedMetadata()
  }

  private byte(): number {
    this.skip(1)
    return this.bytes[this.at - 1]
  }

  private unsigned(): number {
    for (let value = 0, factor = 1; factor < 2 ** 64; factor *= 128) {
      const byte = this.byte()
      value += (byte & 127) * factor
      if (byte < 128) return value
    }
    throw malformedMetadata()
  }

  private signed(): number {
    const zigzag = this.unsigned()
    return zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2
  }
}

export const malformedMetadata = () => damaged('its metadata is malformed')
