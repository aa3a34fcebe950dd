// Parts in text. Each may have the header, or only the first, or none. They are planned as one
// text, from which the repeats of the header are left out.

import { type Message, option, say } from '@graphmill/runtime/internal'
import type { Format } from '../../contract/format.js'
import type { Findings } from '../../contract/plan.js'
import type { Input } from '../../files/input.js'
import { formatOf } from '../../formats/detect.js'
import { formatByExtension, formatNamed, type ListedFormat } from '../../formats/list.js'
import { chooseDialect } from '../../table/dialect.js'
import { isNumeric } from '../../text/numbers.js'
import { skipLines } from '../../text/pieces.js'
import { type FullPlan, type Planning, planContext, planFormat } from '../planning.js'
import { notATable } from './agreement.js'
import { joinTexts, mapParts, partText } from './joined-text.js'
import { isSameRow, type PartTop, readTops, refuseOtherHeader, show } from './part-tops.js'

export async function planTextParts(
  files: string[],
  planning: Planning,
  warnings: Message[],
): Promise<{ format: ListedFormat; plan: FullPlan }> {
  const { opener } = planning
  const options = { ...planning.options, skipLines: undefined }
  function contextOf(joined: Input, told: Message[]) {
    opener.define(joined)
    return planContext(joined.name, { ...planning, options }, told)
  }
  const texts = await textsOf(files, planning, warnings)
  const whole = joinTexts(texts)
  const context = contextOf(whole, [])
  const named = options.format ? formatNamed(options.format) : formatByExtension(files[0])
  const tops = await readTops(texts, chooseDialect(whole, context, hintOf(named)).dialect, options)

  /** Plans the parts without so many rows at the top of each. */
  async function planWithout(counts: number[]) {
    const told: Message[] = []
    const cut = tops.map(({ text, rows }, i) => ({
      ...text,
      start: rows[counts[i] - 1]?.end ?? text.start,
    }))
    const context = contextOf(joinTexts(cut), told)
    const format = await formatOf(context)
    if (!format.separator) throw notATable(files, format.name)
    return { format, plan: await planFormat(format, context), told }
  }

  const [first = tops[0], ...later] = tops.filter(({ rows }) => rows.length > 0)
  const startsAlike = ({ rows }: PartTop) => rows.length > 0 && isSameRow(rows[0], first.rows[0])
  const guessed = tops.map((top) => Number(top !== first && startsAlike(top)))
  let planned = await planWithout(guessed)
  const mayHaveHeader = options.header === undefined && later.length > 0 && later.every(startsAlike)
  if (mayHaveHeader && startsWithLoneWords(planned.plan)) {
    options.header = true
    warnings.push(
      say`Every part starts with ${show(first.rows[0])}, so that was taken as the header. Pass ${option('header', false)} if it is an edge.`,
    )
    planned = await planWithout(guessed)
  }
  const counts = rowsAboveData(tops, first, planned.plan)
  if (counts.some((count, i) => count !== guessed[i])) planned = await planWithout(counts)

  const { format, plan, told } = planned
  warnings.push(...told.splice(0))
  function review(found: Findings): void {
    plan.review?.(found)
    warnings.push(...told)
  }
  return { format, plan: { ...plan, review } }
}

const hintOf = (format?: Format) =>
  format?.separator === ' ' ? undefined : format?.separator?.charCodeAt(0)

function textsOf(files: string[], { opener, options }: Planning, warnings: Message[]) {
  const lines = options.skipLines
  if (lines)
    warnings.push(
      say`${option('skipLines', lines)} was applied to each of the ${files.length} parts.`,
    )
  return mapParts(files, async (file) => {
    const text = await opener.text(file)
    return partText(lines ? skipLines(text, lines) : text)
  })
}

/** Whether it has no header, and the ends in its first row are words that no other row has. */
function startsWithLoneWords({ table, ends = [] }: FullPlan): boolean {
  const isLoneWord = (id: string) => !isNumeric(id) && !ends.includes(id, 2)
  return !table?.names && ends.length > 2 && ends.slice(0, 2).every(isLoneWord)
}

/** How many rows of each later part repeat the title and the header that the plan found in the first. */
function rowsAboveData(tops: PartTop[], first: PartTop, { table, parts }: FullPlan): number[] {
  const { segments, start } = parts[0].input
  const firstAt = segments?.find(({ name }) => name === first.text.name)?.at ?? 0
  const above = first.rows.filter(({ end }) => end - first.text.start <= start - firstAt)
  const header = table?.names && above.at(-1)
  const counts = tops.map(({ rows }) => {
    const own = rows === first.rows ? [] : rows.slice(0, above.length)
    const throughHeader = header ? own.findIndex((row) => isSameRow(row, header)) + 1 : 0
    const differing = own.findIndex((row, i) => !isSameRow(row, above[i]))
    return throughHeader || (differing < 0 ? own.length : header ? 0 : differing)
  })
  const othersHaveIt = counts.some((count) => count > 0)
  for (const [i, top] of tops.entries())
    if (header && top !== first && top.rows.length > 0 && counts[i] === 0)
      refuseOtherHeader(first, header, top, othersHaveIt)
  return counts
}
