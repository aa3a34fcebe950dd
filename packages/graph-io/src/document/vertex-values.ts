// The attributes of one vertex, gathered in bounded memory.

import { MAX_ATTRIBUTE_BYTES, MAX_ATTRIBUTES } from '@graphmill/shard-format/internal'
import { parseNumberText } from '../text/numbers.js'

/** The value is spelled as in a CSV file. `isText` if the file declares or writes it as a string. */
export type NamedValue = readonly [name: string, value: string, isText?: boolean]

/** Stands for a value that was too long to hold. No text has a zero, so its column is left out. */
export const TOO_LONG = '\0'
/** Of a row in a scratch table, whose limit is higher. */
export const MOST_ROW_CHARACTERS = 2 ** 20
export const MOST_NAME_CHARACTERS = 256
const CHARACTERS_PER_ENTRY = 32
/** So many values may each keep a chunk of the file alive. */
const UNCOPIED_VALUES = 32
const PLAIN_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/

/** A slice would keep its whole text alive. */
export const copyOf = (text: string) => Buffer.from(text).toString()

/** Beyond the safe integers, digits alone would be read as an id, and so as text. */
export const spellDouble = (value: number) =>
  Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : `${value}`

/** For what the file says is a number: in a CSV file, `+1`, `007` and `1e5` would be codes. */
export function asNumber(text: string): string {
  if (PLAIN_NUMBER.test(text)) return text
  const value = parseNumberText(text)
  return Number.isNaN(value) ? text.replace(/^[+-]?nan$/i, '') : spellDouble(value)
}

/** A value under the name of its type, as GraphML, GEXF and GDF declare it. A list is left out. */
export function declaredValue(name: string, text: string, type: string): NamedValue {
  if (/^(string|(var)?char|text|anyuri)$/.test(type)) return [name, text, true]
  if (type.startsWith('list')) return [name, '']
  const value = text.trim()
  if (type.startsWith('bool'))
    return [name, value === '1' ? 'true' : value === '0' ? 'false' : value]
  return [
    name,
    /int|long|short|byte|float|double|real|decimal/.test(type) ? asNumber(value) : value,
  ]
}

/** A later value replaces an earlier one. */
export class VertexValues implements Iterable<NamedValue> {
  characters = 0
  private readonly values = new Map<string, NamedValue>()

  constructor(private readonly room = MOST_ROW_CHARACTERS) {}

  get size(): number {
    return this.values.size
  }

  get(name: string): string | undefined {
    return this.values.get(name)?.[1]
  }

  set([fullName, text, isText]: NamedValue): void {
    const { values } = this
    const isLong = fullName.length > MOST_NAME_CHARACTERS
    const name = isLong ? copyOf(fullName.slice(0, MOST_NAME_CHARACTERS)) : fullName
    const before = this.get(name)
    // One more than a store takes, so that the user is told of the limit.
    if (before === undefined && values.size > MAX_ATTRIBUTES) return
    this.characters += before === undefined ? CHARACTERS_PER_ENTRY + name.length : -before.length
    const fits = text.length <= Math.min(MAX_ATTRIBUTE_BYTES, this.room - this.characters)
    const value = !fits ? TOO_LONG : values.size < UNCOPIED_VALUES ? text : copyOf(text)
    this.characters += value.length
    values.set(name, [name, value, isText])
  }

  [Symbol.iterator]() {
    return this.values.values()
  }
}
