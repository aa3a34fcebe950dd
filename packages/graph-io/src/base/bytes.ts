export const TAB = 0x09
export const LF = 0x0a
export const CR = 0x0d
export const SPACE = 0x20
export const QUOTE = 0x22
export const HASH = 0x23
export const PLUS = 0x2b
export const COMMA = 0x2c
export const MINUS = 0x2d
export const POINT = 0x2e
export const ZERO = 0x30
export const COLON = 0x3a
export const SEMICOLON = 0x3b
export const OPEN_BRACE = 0x7b
export const PIPE = 0x7c

export const isLineEnd = (byte: number) => byte === LF || byte === CR
export const isBlank = (byte: number) => byte === SPACE || byte === TAB

/** Concatenated files have a byte-order mark at the start of each. */
export const isByteOrderMark = (bytes: Uint8Array, at: number) =>
  bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf

/** Text pasted from a page or a spreadsheet has these where it seems to have spaces. */
export const isNoBreakSpace = (bytes: Uint8Array, at: number) =>
  bytes[at] === 0xc2 && bytes[at + 1] === 0xa0

/** Turns each `""` into `"` in place, and returns the new end. */
export function unescapeQuotes(bytes: Uint8Array, start: number, end: number): number {
  let to = start
  for (let from = start; from < end; from += bytes[from] === QUOTE ? 2 : 1)
    bytes[to++] = bytes[from]
  return to
}

/** The quote that closes the one at `open`, or `limit` if there is none before it. */
export function closingQuote(bytes: Uint8Array, open: number, limit: number): number {
  for (let at = open + 1; at < limit; at++) {
    if (bytes[at] === QUOTE && bytes[++at] !== QUOTE) return at - 1
  }
  return limit
}

/** Of two stretches. */
export function areEqual(bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number) {
  if (aEnd - a !== bEnd - b) return false
  for (let i = 0; i < aEnd - a; i++) if (bytes[a + i] !== bytes[b + i]) return false
  return true
}
