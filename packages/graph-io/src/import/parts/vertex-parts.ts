// The parts of a table of vertices.

import { KIB, quoted } from '@graphmill/runtime/internal'
import { type Input, readHead } from '../../files/input.js'
import { isInteger } from '../../text/numbers.js'
import { skipLines } from '../../text/pieces.js'
import type { Planning } from '../planning.js'
import { commonFormat, disagreement } from './agreement.js'
import { isIdName } from './column-roles.js'
import { joinTexts, mapParts, partText } from './joined-text.js'

/** Returns the names to plan: one for parts in text, which are joined, and otherwise each part's. */
export async function joinVertexParts(files: string[], planning: Planning): Promise<string[]> {
  const { opener } = planning
  // The options describe the edges' file.
  if (await commonFormat(files, { ...planning, options: {} })) return files
  let first: Top | undefined
  const texts = await mapParts(files, async (file) => {
    const text = await opener.text(file)
    const top = topOf(text)
    if (!top) return partText(text)
    first ??= top
    if (top === first) return partText(text)
    // Header or vertex, once is enough.
    if (`${top.fields}` === `${first.fields}`) return partText(skipLines(text, top.lines))
    if (top.isHeader)
      throw disagreement(
        [first.name, `the first row ${quoted(first.line)}`],
        [top.name, quoted(top.line)],
      )
    return partText(text)
  })
  const joined = joinTexts(texts)
  opener.define(joined)
  return [joined.name]
}

type Top = NonNullable<ReturnType<typeof topOf>>

/** The first line that is neither empty nor a comment. */
function topOf(text: Input) {
  const lines = readHead(text, 16 * KIB)
    .toString()
    .split(/\r\n?|\n/, 64)
  const index = lines.findIndex((line) => /^\s*[^\s#%]/.test(line))
  if (index < 0) return undefined
  const fieldsOf = (line = '') =>
    line
      .replaceAll('"', '')
      .trim()
      .split(/\s*[\t,;|]\s*/)
  const [fields, below] = [fieldsOf(lines[index]), fieldsOf(lines[index + 1])]
  const isHeader = !fields.some(isInteger) && (fields.some(isIdName) || isInteger(below[0]))
  return { name: text.name, line: lines[index], lines: index + 1, fields, isHeader }
}
