// Fields that are not the id that they spell: `2.0` among whole numbers, and `NA` among quoted names.

import { option, quoted, say } from '@graphmill/runtime/internal'
import type { Findings, PlanContext } from '../contract/plan.js'
import { placeOf, readAgain } from '../files/faults.js'
import type { Input } from '../files/input.js'
import { isMissingMark, LIKELY_MARKS, SURE_MARKS } from '../text/missing.js'
import { isNumeric } from '../text/numbers.js'
import type { Sample } from './sample.js'

/** Plain data. */
export interface IdRules {
  /** Every id is a whole number, however it is written. One that is not overturns the plan. */
  areWhole: boolean
  /** These stand for no id, unless they are in quotes. */
  missing: string[]
  /** The user named `missing`, so it holds in quotes too. */
  isAsked: boolean
  /** These are ids, but the user is told of them. */
  doubtful: string[]
}

const INTEGER = /^(0|-?[1-9]\d*)(\.0+)?$/
const POWER = /^-?(\d(?:\.\d+)?)e\+\d+$/
/** R shortens round numbers to `1e+05`. A longer mantissa may be what is left of a rounded id. */
const MOST_ROUND_DIGITS = 4

/** The plain spelling of a whole number, as pandas, NumPy or R may write it. */
export function wholeId(text: string): string | undefined {
  const plain = INTEGER.exec(text)?.[1]
  const digits = POWER.exec(text)?.[1].replace('.', '').length
  if (plain || !digits || !Number.isSafeInteger(Number(text))) return plain
  const spelled = String(Number(text))
  return digits <= MOST_ROUND_DIGITS || digits >= spelled.length ? spelled : undefined
}

/** Whether the id is one that only the rule for whole numbers would change. */
export const suggestsWholeIds = (id: string) => isMissingMark(id) || (wholeId(id) ?? id) !== id

export function chooseIdRules(sample: Sample, ends: number[], context: PlanContext): IdRules {
  const { options, revisions } = context
  const cells = sample.rows.flatMap((fields, row) =>
    ends.map((column) => ({ id: fields[column] ?? '', isQuoted: sample.isQuoted?.(row, column) })),
  )
  const ids = cells.filter(({ id }) => id !== '' && id !== options.missing && !isMissingMark(id))
  // The vertices' file must be read by the same rule, so it goes through the revisions.
  if (
    mayBeWhole(context) &&
    ids.some(({ id }) => suggestsWholeIds(id)) &&
    ids.every(({ id }) => wholeId(id))
  )
    throw readAgain(sample.input, 0, { wholeIds: true })
  const areWhole = revisions.wholeIds === true
  if (options.missing !== undefined) {
    const missing = options.missing === 'none' ? [] : [options.missing]
    return { areWhole, missing, isAsked: missing.length > 0, doubtful: [] }
  }
  const quotesNames =
    ids.some(({ isQuoted }) => isQuoted) &&
    ids.every(({ id, isQuoted }) => isQuoted || isNumeric(id))
  return areWhole || quotesNames
    ? { areWhole, missing: [...SURE_MARKS, ...LIKELY_MARKS], isAsked: false, doubtful: [] }
    : { areWhole, missing: SURE_MARKS, isAsked: false, doubtful: LIKELY_MARKS }
}

const mayBeWhole = ({ options, revisions }: PlanContext) =>
  !options.textIds && !options.exactIds && revisions.wholeIds === undefined

/** The oddities that readers note, each followed by the field's text. */
export const [MISSING, DOUBTFUL, RESPELLED] = ['missing ', 'doubtful ', 'respelled']

export function reviewIds(input: Input, { tallies, idExamples }: Findings, context: PlanContext) {
  const { text = '', odd } = idExamples
  if (mayBeWhole(context) && odd === undefined && suggestsWholeIds(text))
    throw readAgain(input, 0, { wholeIds: true })
  const seen = Object.entries(tallies[0].firstSeen).sort((a, b) => a[1] - b[1])
  function first(oddity: string) {
    const [name, offset] = seen.find(([name]) => name.startsWith(oddity)) ?? []
    return name === undefined ? [] : [placeOf(input, offset), name.slice(oddity.length)]
  }
  const [missingAt, mark] = first(MISSING)
  if (missingAt && context.options.missing === undefined) {
    context.warn(
      say`${missingAt}: ${quoted(mark)} was taken as a missing end. Such a row gives no edge, and its other end is kept as a vertex. Pass ${option('missing', 'none')} if it is an id.`,
    )
  }
  const [doubtfulAt, name] = first(DOUBTFUL)
  if (doubtfulAt) {
    context.warn(
      say`${doubtfulAt}: ${quoted(name)} was taken as an id. Pass ${option('missing', name)} if it stands for a missing end.`,
    )
  }
  if (tallies.some(({ firstSeen }) => RESPELLED in firstSeen)) {
    context.warn(
      say`Every id is a whole number, so those written like 2.0 were read as integers. Pass ${option('textIds')} to keep them as they are written.`,
    )
  }
}
