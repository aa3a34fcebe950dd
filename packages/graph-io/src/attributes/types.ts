// The type of an attribute, which all its values must fit, and each value in that type.

import {
  type AttributeInfo,
  type AttributeValue,
  MAX_ATTRIBUTE_BYTES,
} from '@graphmill/shard-format/internal'
import { DAY_SECONDS, parseInstantText } from '../text/dates.js'
import { isMissingMark } from '../text/missing.js'
import { parseLocalNumber, parseNumberText } from '../text/numbers.js'

const TRUTH = /^(true|false)$/i
/** A number would lose what makes these codes: zeros or a sign in front, or digits beyond a double's. */
const CODE = /^(-?0\d|\+|\d+[de]\d+$)/i
const FINER_THAN_MILLISECONDS = /\.\d{3}0*[1-9]/

function numberIn(text: string, hasCommas: boolean): number {
  const value = hasCommas ? parseLocalNumber(text, 'comma') : parseNumberText(text)
  const isRounded = Math.abs(value) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(text)
  return isRounded || CODE.test(text) ? Number.NaN : value
}

/** Sees every value of a column once. */
export class TypeFinder {
  /** A value is too long for a store. */
  isTooLong = false
  private isEmpty = true
  private mayBe = { number: true, commaNumber: false, boolean: true, date: true }
  private isWhole = true
  private areMidnights = true

  /**
   * `mayHaveCommas` if the table is one in which a comma can be the decimal mark. `isText` if the
   * file says that the values are strings. Those may still be dates, for which few formats have a type.
   */
  constructor(
    mayHaveCommas: boolean,
    private readonly isText = false,
  ) {
    this.mayBe.number = this.mayBe.boolean = !isText
    this.mayBe.commaNumber = mayHaveCommas && !isText
  }

  see(text: string): void {
    if (text === '' || (!this.isText && isMissingMark(text))) return
    const { mayBe } = this
    this.isEmpty = false
    this.isTooLong ||=
      3 * text.length > MAX_ATTRIBUTE_BYTES && Buffer.byteLength(text) > MAX_ATTRIBUTE_BYTES
    mayBe.boolean &&= TRUTH.test(text)
    mayBe.commaNumber &&= !Number.isNaN(numberIn(text, true))
    if (mayBe.number || mayBe.commaNumber) {
      const value = numberIn(text, false)
      mayBe.number &&= !Number.isNaN(value)
      this.isWhole &&= Number.isSafeInteger(value)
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
    if (mayBe.number || mayBe.commaNumber) {
      const parse = typed((text) => numberIn(text, !mayBe.number))
      return { name, type: 'number', isWhole: this.isWhole || undefined, parse }
    }
    if (!mayBe.date) return { name, type: 'text', parse: (text) => text || undefined }
    const parse = typed((text) => Math.round(1000 * parseInstantText(text)))
    return { name, type: 'date', isWhole: this.areMidnights || undefined, parse }
  }
}
