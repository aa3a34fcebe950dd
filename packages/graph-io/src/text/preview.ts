import { KIB } from '@graphmill/runtime/internal'
import { MAX_LINE_BYTES } from '../base/limits.js'
import { type Input, NotYetArrived } from '../files/input.js'
import { commonest } from './numbers.js'
import { Tokens } from './tokens.js'

const PREVIEW_LINES = 1000
const PREVIEW_BYTES = 512 * KIB
const KEPT_COMMENTS = 50
const KEPT_TOKENS = 64
/** Fewer different line lengths than this may be a table with a broken row. */
const RAGGED_WIDTHS = 3

export interface PreviewLine {
  /** The first few. */
  tokens: string[]
  width: number
  allWholeNumbers: boolean
  /** It is the last of a growing input, and so may be wider. */
  isCut?: boolean
}

/** The start of a text, split at blanks, from which its format is told. */
export interface Preview {
  input: Input
  /** The `#` and `%` lines above the data, with single spaces between their words. */
  comments: string[]
  /** The other lines, from the first one that is not empty. */
  lines: PreviewLine[]
  /** `lines` without the empty ones. */
  filled: PreviewLine[]
  /** Whether the preview is the whole file. */
  complete: boolean
}

export function takePreview(input: Input): Preview {
  const reader = new Tokens(input, { comments: '' })
  const comments: string[] = []
  const lines: PreviewLine[] = []
  let budgetEnd = Infinity
  const hasBudget = () => lines.length < PREVIEW_LINES && reader.offsetOf(reader.at) < budgetEnd
  let isCut = false
  /** A line that is longer than any row need not have ended to show the format. */
  function moves(step: () => boolean): boolean {
    try {
      return !isCut && step()
    } catch (error) {
      isCut = error instanceof NotYetArrived && input.end - reader.lineOffset > MAX_LINE_BYTES
      if (!isCut) throw error
      return false
    }
  }
  const [nextLine, nextToken] = [() => reader.nextLine(), () => reader.next()]
  while (hasBudget() && moves(nextLine)) {
    const line: PreviewLine = { tokens: [], width: 0, allWholeNumbers: true }
    while (moves(nextToken)) {
      if (line.width++ < KEPT_TOKENS) line.tokens.push(reader.text())
    }
    if (isCut) line.isCut = true
    line.allWholeNumbers = line.tokens.every((token) => /^\d+$/.test(token))
    if (/^[#%]/.test(line.tokens[0] ?? '')) {
      if (lines.length === 0 && comments.length < KEPT_COMMENTS)
        comments.push(line.tokens.join(' '))
    } else if (line.width > 0 || lines.length > 0) {
      budgetEnd = Math.min(budgetEnd, reader.lineOffset + PREVIEW_BYTES)
      lines.push(line)
    }
  }
  const filled = lines.filter((line) => line.width > 0)
  return { input, comments, lines, filled, complete: hasBudget() && !isCut }
}

/** How wide the lines are, which is all that tells the formats without a signature apart. */
export function shapeOf({ filled }: Preview) {
  const widths = filled.map((line) => line.width)
  const kinds = new Set(widths).size
  const usual = commonest(widths)
  const offUsual = widths.filter((width) => width !== usual).length / widths.length
  return {
    kinds,
    usual,
    isTable: kinds <= 1 && usual >= 2,
    differsBelowFirst: new Set(widths.slice(1)).size > 1,
    isRagged:
      kinds >= RAGGED_WIDTHS && offUsual > 0.25 && filled.every((line) => line.allWholeNumbers),
  }
}

export const UNDIRECTED_MARK = '# Undirected graph\n'

const ONLY_PROPERTIES =
  /^[#%] ?(((un)?(weighted|signed)|undirected|simple|graph|network)\b[,;. ]*)+$/i

/** SNAP's files say so in their first comment, and so do our own. Others say "Unweighted, undirected". */
export function saysUndirected({ comments }: Preview): boolean {
  return comments.some(
    (comment) =>
      /^# ?undirected graph\b/i.test(comment) ||
      (ONLY_PROPERTIES.test(comment) && /undirected/i.test(comment)),
  )
}
