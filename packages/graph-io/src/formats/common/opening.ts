// Recognises a format by the first characters of its text, whatever its lines are like.

import { KIB } from '@graphmill/runtime/internal'
import type { Clues, Recogniser } from '../../contract/format.js'
import { readHead } from '../../files/input.js'

/** Room for a licence in a comment. */
const LONG_OPENING_BYTES = 128 * KIB

/** A comment or a fence. The parser names it as the fault, where a table might take it as data. */
const PREAMBLE = /^(```|\/[/*]|#)/

/** The second look is a longer one, below any lines that the user asked to skip. */
export function byOpening(test: (text: string, clues: Clues) => boolean): Recogniser {
  return {
    byBytes: ({ text }, clues) =>
      !clues.options.skipLines && text.trim() !== '' && test(text.trimStart(), clues),
    bySignature({ input, filled }, clues) {
      if (filled.length === 0) return clues.isNamed
      if (!filled.slice(0, 10).some(({ tokens }) => /^[<[{]/.test(tokens[0]))) return false
      const text = readHead(input, LONG_OPENING_BYTES).toString().trimStart()
      return test(text, clues) || (clues.isNamed && PREAMBLE.test(text))
    },
  }
}
