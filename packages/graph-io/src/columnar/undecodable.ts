import { type Message, option, quoted, say } from '@graphmill/runtime/internal'
import { malformed } from '../files/faults.js'
import type { Input } from '../files/input.js'

/** Thrown by decoders, which know neither the file nor the column. */
export class Undecodable extends Error {
  constructor(
    cause: string,
    readonly isDamage: boolean,
  ) {
    super(cause)
  }
}

export const damaged = (cause: string) => new Undecodable(cause, true)
/** `cause` goes on from "the column", as in "is encrypted". */
export const unreadable = (cause: string) => new Undecodable(cause, false)

/** A count or a size that the file states. */
export function sizeUpTo(most: number, stated: unknown, what: string): number {
  const size = Number(stated ?? Number.NaN)
  if (size >= 0 && size <= most) return size
  throw damaged(`${what} is impossible`)
}

/** Turns a decoder's error into a fault of the file. Any other error is returned as it is. */
export function faultOf(error: unknown, input: Input, column?: string, row?: number): unknown {
  if (!(error instanceof Undecodable)) return error
  const subject = column === undefined ? 'the file' : `the column ${quoted(column)}`
  const message: Message = error.isDamage
    ? `${subject} is damaged: ${error.message}. Fetch or write the file again.`
    : column === undefined
      ? `${subject} ${error.message}.`
      : say`${subject} ${error.message}. Write it another way, or choose other columns with ${option('columns')}.`
  return malformed(input, row, message)
}
