// Thrift's compact protocol, as far as it takes to write a page's header and a footer.

import { BINARY, I32, I64, LIST, STOP, STRUCT, TRUE } from './thrift.js'

/** A number has 32 bits and a bigint 64. A list's elements are of one type. */
type Value = number | bigint | true | string | Uint8Array | Value[] | Fields | Encoded

/** By field number. No field may lie more than 15 beyond the one before it. */
export interface Fields {
  [id: number]: Value | undefined
}

/** A struct as its bytes, which weigh a small part of what its objects do. */
export class Encoded {
  /** One character for each byte. */
  readonly text: string

  constructor(fields: Fields) {
    // The way through a buffer makes one string of its many pieces.
    this.text = Buffer.from(encode(fields), 'latin1').toString('latin1')
  }

  get bytes(): Buffer {
    return Buffer.from(this.text, 'latin1')
  }
}

const character = String.fromCharCode

/** Seven bits to a byte. */
const unsigned = (value: number): string =>
  value < 128
    ? character(value)
    : character(128 + (value % 128)) + unsigned(Math.floor(value / 128))

function typeOf(value: Value | undefined): number {
  if (value === true) return TRUE
  if (typeof value === 'number') return I32
  if (typeof value === 'bigint') return I64
  if (typeof value === 'string' || value instanceof Uint8Array) return BINARY
  return Array.isArray(value) ? LIST : STRUCT
}

/** No number is negative. */
function encode(value: Value): string {
  if (value === true) return ''
  if (typeof value === 'number' || typeof value === 'bigint') return unsigned(2 * Number(value))
  if (typeof value === 'string' || value instanceof Uint8Array) {
    const bytes = Buffer.from(value)
    return unsigned(bytes.length) + bytes.toString('latin1')
  }
  if (value instanceof Encoded) return value.text
  if (Array.isArray(value)) {
    const header = character((Math.min(15, value.length) << 4) | typeOf(value[0]))
    return header + (value.length < 15 ? '' : unsigned(value.length)) + value.map(encode).join('')
  }
  let [text, last] = ['', 0]
  for (const [id, field] of Object.entries(value)) {
    if (field === undefined) continue
    text += character(((Number(id) - last) << 4) | typeOf(field)) + encode(field)
    last = Number(id)
  }
  return text + character(STOP)
}
