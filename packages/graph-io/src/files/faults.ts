// What stops a reader. Each carries a file offset: threads read side by side, so the earliest fault
// is the one that counts, and its line number is only worked out afterwards.

import { InputError } from '@graphmill/runtime'
import { type Message, MIB, say, spell } from '@graphmill/runtime/internal'
import { type Input, originOf, scanBytes } from './input.js'

/** What was learnt from a reading that had to be abandoned. */
export interface Revisions {
  /** The name of an input that is not UTF-8. */
  notUtf8?: string
  /** Quoted fields span lines, so the file cannot be cut at any line end. */
  serial?: boolean
  /** A weight is not in plain notation. */
  localNumbers?: boolean
  /** Directed edges turned up in what looked like an undirected graph. */
  oneWay?: boolean
  /** Weights turned up in what looked like an unweighted graph. */
  weighted?: boolean
  /** The edge attribute that turned out to be the weight, or null if none is. */
  weightName?: string | null
  /** Whether every id is a whole number, though not all are written as integers. */
  wholeIds?: boolean
  /** Ids of unmarked bytes are not all text, so all are read as hex. */
  binaryIds?: boolean
  /** Labels repeat, so the vertices go by their numbers. */
  numbered?: boolean
  /** A tab turned up in what looked like fields apart by spaces. */
  tabs?: boolean
}

export interface Fault {
  input: Input
  /** Absent for a fault of the file as a whole. */
  offset?: number
  message: Message
  /** Reading again with these assumptions may succeed. */
  revisions?: Revisions
  /** It is none: the reader has come to the end of a growing input. */
  isPremature?: boolean
}

export class FaultError extends Error {
  constructor(readonly fault: Fault) {
    super(spell(fault.message))
  }
}

export function malformed(input: Input, offset: number | undefined, message: Message): FaultError {
  return new FaultError({ input, offset, message })
}

export const malformedFile = (input: Input, message: Message) => new FaultError({ input, message })

export function readAgain(input: Input, offset: number, revisions: Revisions): FaultError {
  return new FaultError({
    input,
    offset,
    revisions,
    message: 'the file changed while it was read.',
  })
}

/** Such as `edges.txt, line 12`. */
export function placeOf(whole: Input, at: number | undefined): string {
  if (at === undefined) return whole.name
  const [input, offset] = originOf(whole, at)
  return `${input.name}, ${input.countsRows ? `row ${offset + 1}` : `line ${lineAt(input, offset)}`}`
}

export function toInputError({ input, offset, message }: Fault): InputError {
  return new InputError(say`${placeOf(input, offset)}: ${message}`)
}

function lineAt(input: Input, offset: number): number {
  let line = 1
  let previous = 0
  scanBytes({ ...input, end: Math.min(offset, input.end) }, 0, MIB, (bytes) => {
    for (let i = 0; i < bytes.length; i++) {
      const byte = bytes[i]
      if (byte === 0x0d || (byte === 0x0a && previous !== 0x0d)) line++
      previous = byte
    }
    return false
  })
  return line
}
