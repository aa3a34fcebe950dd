// LGL: a line `# vertex`, then a line for each of its neighbours, perhaps with a weight.

import { defineFormat, type Verdict } from '../../contract/format.js'
import { isNumeric } from '../../text/numbers.js'
import type { Preview } from '../../text/preview.js'
import { openingLines } from '../common/notations.js'

const HEADING = /^#\s*(\S+)$/

const startsWithHeading = ({ comments }: Preview) => HEADING.test(comments[0] ?? '')

/** With weights, it is also an edge list with comments. */
function fitsShape(preview: Preview): Verdict {
  const { input, filled } = preview
  const isNeighbour = (tokens: string[]) =>
    tokens.length === 1 || (tokens.length === 2 && isNumeric(tokens[1]))
  if (!startsWithHeading(preview) || !filled.every(({ tokens }) => isNeighbour(tokens)))
    return false
  const comments = openingLines(input).filter((line) => line.startsWith('#'))
  const headings = comments.map((line) => HEADING.exec(line)?.[1] ?? '')
  if (headings.includes('') || headings.length <= preview.comments.length) return false
  if (filled.every(({ tokens }) => tokens.length === 1 && !/[,;|]/.test(tokens[0]))) return true
  const neighbours = new Set(filled.map(({ tokens }) => tokens[0]))
  if (!headings.some((name) => neighbours.has(name))) return false
  return filled.every(({ allWholeNumbers }) => allWholeNumbers)
    ? { taken: 'edge-list', other: 'lgl' }
    : { taken: 'lgl', other: 'edge-list' }
}

export const lgl = defineFormat({
  name: 'lgl',
  extensions: ['lgl'],
  accepts: ['columns'],
  recognise: {
    // Asked this early since `columns` may say to leave the weights out.
    bySignature: (preview, { isNamed }) =>
      isNamed && preview.comments.some((comment) => HEADING.test(comment)),
    byShape: fitsShape,
  },
  plan: async (context) => (await import('./parse.js')).planLgl(context),
})
