// The type of an attribute, which all its values must fit, and each value in that type.

import {
  type AttributeInfo,
  type AttributeValue,
  MAX_ATTRIBUTE_BYTES,
} from '@graphmill/shard-format/internal'
import { DAY_SECONDS, parseInstantText } from '../text/dates.js'
import { isMissingMark } from '../text/missing.js'
import { type DecimalMark, parseLocalNumber, parseNumberText } from '../text/numbers.js'

const TRUTH = /^(true|false)$/i
/** A number would lose what makes these codes: zeros or a sign in front, or digits beyond a double's. */
const CODE = /^(-?0\d|\+|\d+[de]\d+$)/i
const FINER_THAN_MILLISECONDS = /\.\d{3}0*[1-9]/

/** Without a mark, digits are not grouped. */
function numberIn(text: string, mark?: DecimalMark): number {
  const value = mark ? parseLocalNumber(text, mark) : parseNumberText(text)
  const isRounded =
    Math.abs(value) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(text) && `${value}` !== text
  return isRounded || CODE.test(text) ? Number.NaN : value
}

/** Sees every value of a column once. */
export class TypeFinder {
  /** A value is too long for a store. */
  isTooLong = false
  private isEmpty = true
  /** The ways of writing numbers that fit so far, the likeliest first. */
  private readings: { mark?: DecimalMark; isWhole: boolean }[]
  private mayBe = { boolean: true, date: true }
  private areMidnights = true

  /**
   * `marks` are the decimal marks that the table may have, or undefined for plain numbers. `isText` if the
   * file says that the values are strings. Those may still be dates, for which few formats have a type.
   */
  constructor(
    marks: (DecimalMark | undefined)[],
    private readonly isText = false,
  ) {
    this.mayBe.boolean = !isText
    this.readings = isText ? [] : marks.map((mark) => ({ mark, isWhole: true }))
  }

  see(text: string): void {
    if (text === '' || (!this.isText && isMissingMark(text))) return
    const { mayBe } = this
    this.isEmpty = false
    this.isTooLong ||=
      3 * text.length > MAX_ATTRIBUTE_BYTES && Buffer.byteLength(text) > MAX_ATTRIBUTE_BYTES
    mayBe.boolean &&= TRUTH.test(text)
    for (const reading of this.readings) {
      const value = numberIn(text, reading.mark)
      reading.isWhole &&= Number.isSafeInteger(value)
      if (Number.isNaN(value)) this.readings = this.readings.filter((each) => each !== reading)
    }
    if (!mayBe.date) return
    const seconds = parseInstantText(text)
    mayBe.date = !Number.isNaN(seconds) && !FINER_THAN_MILLISECONDS.test(text)
    this.areMidnights &&= seconds % DAY_SECONDS === 0
  }

  /** Once all have been seen. In a column of text, `NA` is text too. */
  finish(name: string): AttributeInfo & { parse(text: string): AttributeValue } {
    const { mayBe, isEmpty } = this
    const typed = (parse: (text: string) => number) => (text: string) =>
      text === '' || isMissingMark(text) ? undefined : parse(text)
    if (isEmpty) return { name, type: 'text', isEmpty, parse: () => undefined }
    if (mayBe.boolean)
      return { name, type: 'boolean', parse: typed((text) => Number(text.length === 4)) }
    if (this.readings.length > 0) {
      const [{ mark, isWhole }] = this.readings
      const parse = typed((text) => numberIn(text, mark))
      return { name, type: 'number', isWhole: isWhole || undefined, parse }
    }
    if (!mayBe.date) return { name, type: 'text', parse: (text) => text || undefined }
    const parse = typed((text) => Math.round(1000 * parseInstantText(text)))
    return { name, type: 'date', isWhole: this.areMidnights || undefined, parse }
  }
}
