import { formatBytes, KIB } from '@graphmill/runtime/internal'
import type { Lexer } from '../text/lexer.js'

/** Any double fits, even without an exponent. */
const KEPT_CHARACTERS = 400
const BYTES_PER_ENTRY = 32
const MAX_BYTES = 32 * KIB

/** A slice would keep the whole text alive, so this is a copy. */
const shortened = (text: string) =>
  text.length <= KEPT_CHARACTERS ? text : `${Buffer.from(text.slice(0, 40))}…`

/** The attributes of one edge, in bounded memory. A later value replaces an earlier one. */
export class AttributeList {
  readonly values = new Map<string, string>()
  bytes = 0

  /** The lexer is for the place of an error. */
  set(fullName: string, fullValue: string, lexer: Lexer): void {
    const name = shortened(fullName)
    const value = shortened(fullValue)
    const before = this.values.get(name)
    this.bytes +=
      value.length + (before === undefined ? BYTES_PER_ENTRY + name.length : -before.length)
    this.values.set(name, value)
    if (this.bytes <= MAX_BYTES) return
    throw lexer.tokenFault(
      `the attributes of an edge exceed the limit of ${formatBytes(MAX_BYTES)}. Check for a missing "]", or remove some.`,
    )
  }
}
