// Steps through the records of a table in JSON: values one after another, or the items of one array.

import { OPEN_BRACE } from '../../base/bytes.js'
import type { Input } from '../../files/input.js'
import { JsonRecord } from '../common/json-record.js'
import { CLOSE_BRACKET, END, JsonTokens, OPEN_BRACKET } from '../common/json-tokens.js'

/** Whether the file is one array of records, rather than records that are arrays. */
export function isOneArray(input: Input): boolean {
  const tokens = new JsonTokens(input)
  if (tokens.peek() !== OPEN_BRACKET) return false
  return !tokens.enter(CLOSE_BRACKET) || [OPEN_BRACE, OPEN_BRACKET].includes(tokens.peek())
}

export class RecordCursor extends JsonRecord {
  private isInArray = false

  constructor(
    input: Input,
    private readonly isArray: boolean,
    names?: readonly string[],
  ) {
    super(new JsonTokens(input), names)
  }

  next(): boolean {
    const { tokens } = this
    if (this.isArray ? !this.nextItem() : tokens.peek() === END) return false
    const first = tokens.peek()
    if (first !== OPEN_BRACE && first !== OPEN_BRACKET)
      throw tokens.unexpected('an object or an array')
    this.read()
    return true
  }

  /** Files that were joined have several arrays, which are read as one. */
  private nextItem(): boolean {
    const { tokens } = this
    this.isInArray &&= tokens.next(CLOSE_BRACKET)
    while (!this.isInArray) {
      if (tokens.peek() === END) return false
      if (tokens.peek() !== OPEN_BRACKET) throw tokens.unexpected('the end of the file')
      this.isInArray = tokens.enter(CLOSE_BRACKET)
    }
    return true
  }
}
