import { decodeEntities } from '../../text/entities.js'
import { undoEscapes } from '../../text/escapes.js'

/** The label with which the rest of a vertex's line starts. Undefined if its quote never closes. */
export function labelIn(rest: string): string | undefined {
  // A time interval may stand where the label would.
  if (!rest.startsWith('"')) return /^\[[\d*,-]+\]$/.test(rest) ? '' : rest.split(/[ \t]/, 1)[0]
  const close = closingQuote(rest)
  if (close < 0) return undefined
  return undoEscapes(rest.slice(1, close), /\\"|&#\w+;/g, (match) =>
    match === '\\"' ? '"' : decodeEntities(match),
  )
}

/** Some tools leave quotes within a label as they are, so its end is one with pairs of them after it. */
function closingQuote(rest: string): number {
  const first = rest.indexOf('"', 1)
  let later = -1
  for (let at = first; at >= 0; at = rest.indexOf('"', at + 1)) later++
  for (let at = first; at >= 0; at = rest.indexOf('"', at + 1), later--) {
    const endsWord = /\s/.test(rest[at + 1] ?? ' ')
    if (endsWord && (later === 0 || (later % 2 === 0 && rest[at - 1] !== '\\'))) return at
  }
  return first
}
