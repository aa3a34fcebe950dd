// What the first values of a column say about it.

import { isMissingMark } from '../text/missing.js'
import { isNumeric } from '../text/numbers.js'
import { wordsOf } from './column-names.js'

export type ValueKind = 'empty' | 'integer' | 'real' | 'date' | 'boolean' | 'dict' | 'text'

const WHOLE = /^[+-]?\d+(\.0+)?$/
const DAY = String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d?[- ][a-z]{3,9}[- ]\d{2,4}|[a-z]{3,9} \d\d?, \d{4}`
const TIME = String.raw`\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m|z|utc|[+-]\d\d:?(\d\d)?)?`
const DATE = new RegExp(`^((${DAY})([T ]${TIME})?|${TIME}|(19|20)\\d\\d-(0\\d|1[0-2]))$`, 'i')
const HASH = /^(0x[\da-f]+|[\da-f]{16,}|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12})$/i
/** So many of a column's values decide its kind. The others may be faults. */
const MOST = 0.9

export function kindOf(value: string): ValueKind {
  if (value === '' || isMissingMark(value)) return 'empty'
  if (WHOLE.test(value)) return 'integer'
  if (DATE.test(value)) return 'date'
  if (isNumeric(value) && /\d/.test(value)) return /e\+/i.test(value) ? kindOfPower(value) : 'real'
  if (/^(true|false|yes|no)$/i.test(value)) return 'boolean'
  return /^\{(\}$|['"].*:)/.test(value) ? 'dict' : 'text'
}

const kindOfPower = (value: string) => (Number.isInteger(Number(value)) ? 'integer' : 'real')

/** From 1973 to 2039, in seconds or in thousandths, millionths or billionths of one. */
export const isUnixTime = (value: number) =>
  [1, 1e3, 1e6, 1e9].some((unit) => value >= 1e8 * unit && value < 2.2e9 * unit)

/** `ENSP0042` and `ENSP0777` have one shape, and so have `ann` and `bob`. */
const shapeOf = (value: string) =>
  HASH.test(value)
    ? `hash${value.length}`
    : value
        .replace(/^\p{Lu}{2,4}$/u, (code) => `code${code.length}`.toUpperCase())
        .replace(/\p{L}[\p{L} ]*/gu, 'a')
        .replace(/\d+/g, '9')

export class Profile {
  readonly words: string[]
  /** Those that are not missing. */
  readonly values: string[]
  readonly distinct: Set<string>
  readonly kind: ValueKind

  /** `cells` has an entry for each row. */
  constructor(
    readonly column: number,
    readonly name: string | undefined,
    readonly cells: string[],
  ) {
    this.words = wordsOf(name ?? '')
    const kinds = cells.map(kindOf)
    this.values = cells.filter((_, row) => kinds[row] !== 'empty')
    const share = (...wanted: ValueKind[]) =>
      kinds.filter((kind) => wanted.includes(kind)).length / this.values.length
    if (this.values.length === 0) this.kind = 'empty'
    else if (share('integer', 'real') >= MOST) this.kind = share('real') > 0.2 ? 'real' : 'integer'
    else this.kind = (['date', 'boolean', 'dict'] as const).find((k) => share(k) >= MOST) ?? 'text'
    const canonical = (value: string) => value.replace(/\.0+$/, '')
    this.distinct = new Set(this.kind === 'integer' ? this.values.map(canonical) : this.values)
  }

  get lastWord(): string {
    return this.words.at(-1) ?? ''
  }

  get isNumeric(): boolean {
    return this.kind === 'integer' || this.kind === 'real'
  }

  get isUnique(): boolean {
    return this.distinct.size === this.cells.length
  }

  get countsUp(): boolean {
    return this.cells.every(
      (cell, row) => cell !== '' && Number(cell) === Number(this.cells[0]) + row,
    )
  }

  get isHash(): boolean {
    return this.kind === 'text' && this.values.every((value) => HASH.test(value))
  }

  everyNumber(test: (value: number) => boolean): boolean {
    return this.isNumeric && this.values.every((value) => test(Number(value)))
  }

  /** The shape that most values have, unless they are just words. */
  get shape(): string | undefined {
    const shapes = this.values.slice(0, 50).map(shapeOf)
    const usual = shapes.toSorted()[shapes.length >> 1]
    const isUsual = shapes.filter((shape) => shape === usual).length > shapes.length / 2
    return isUsual && usual !== 'a' ? usual : undefined
  }
}

export function sharedBy(a: Profile, b: Profile): number {
  let shared = 0
  for (const value of a.distinct) if (b.distinct.has(value)) shared++
  return shared
}

export const unionOf = (a: Profile, b: Profile) =>
  a.distinct.size + b.distinct.size - sharedBy(a, b)

/** The share of two columns' values that both have. */
export const overlapOf = (a: Profile, b: Profile) => sharedBy(a, b) / Math.max(1, unionOf(a, b))

/** Whether each value of one column always comes with the same value of the other. */
export function areSynonyms(a: Profile, b: Profile): boolean {
  const pairs = new Set(a.cells.map((cell, row) => `${cell}\0${b.cells[row]}`)).size
  return [a, b].every(({ cells }) => new Set(cells).size >= MOST * pairs)
}

export const areCopies = (a: Profile, b: Profile) =>
  a.cells.filter((cell, row) => cell === b.cells[row]).length >= MOST * a.cells.length
