// What colours or sizes the marks: an algorithm's values, or an attribute.

import { createHash } from 'node:crypto'
import type { ResultColumn } from '@graphmill/graph-io/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { type Attribute, SIDE_NAMES, spellAttribute } from '@graphmill/shard-format/internal'
import { spellNumber } from '../picture/text.js'

const LONGEST_KEY = 64

export interface Measure {
  name: string
  /** `groups` are categories that the edges make, such as communities. */
  kind: 'numbers' | 'categories' | 'groups'
  /** Each value is the rank of a vertex. */
  isRank?: boolean
  /** Twice the value is twice as much, which cannot be said of a year. */
  isAmount?: boolean
  /** A number, or for categories anything short that tells them apart. Undefined is missing. */
  at(rank: number): number | string | undefined
  /** A vertex's value for a reader. A missing one is empty. */
  textAt(rank: number): string
  /** Any number on its scale, for a reader. */
  spell(value: number): string
}

export function ofColumn(store: StoreReader, column: ResultColumn, isGroups: boolean): Measure {
  const isRank = column.kind === 'vertex'
  function at(rank: number) {
    const value = column.at(rank)
    if (!Number.isFinite(value) || (isRank && value < 0)) return undefined
    // Engines differ in the last digits of a real value, and the picture should not.
    return column.kind === 'real' && !Number.isInteger(value) ? roughly(value) : value
  }
  return {
    name: column.name,
    kind: isGroups ? 'groups' : isRank ? 'categories' : 'numbers',
    isRank,
    isAmount: true,
    at,
    textAt(rank) {
      const value = at(rank)
      if (value === undefined) return column.at(rank) === Infinity ? 'Infinity' : ''
      return isRank ? store.ids.nameOf(value) : spellNumber(value)
    },
    spell: (value) => spellNumber(value, 2),
  }
}

/** To single precision, where that has the range. */
function roughly(value: number): number {
  return Math.abs(value) > 1e-30 ? Math.fround(value) : value
}

export function ofAttribute(attribute: Attribute): Measure {
  const { name, type } = attribute
  return {
    name,
    kind: type === 'number' || type === 'date' ? 'numbers' : 'categories',
    at(rank) {
      const value = attribute.at(rank)
      if (typeof value === 'number') return Number.isFinite(value) ? value : undefined
      const isLong = value !== undefined && value.length > LONGEST_KEY
      return isLong ? createHash('sha512').update(value).digest('base64') : value
    },
    textAt: (rank) => spellAttribute(attribute, attribute.at(rank)),
    spell: (value) =>
      type === 'date'
        ? spellAttribute({ ...attribute, isWhole: true }, value)
        : spellNumber(value, 3),
  }
}

export function ofSides({ ids }: StoreReader): Measure {
  const sideAt = (rank: number) => SIDE_NAMES[ids.sideOf(rank)]
  return { name: 'side', kind: 'categories', at: sideAt, textAt: sideAt, spell: String }
}

/** Of a measure of numbers. NaN is missing. */
export const numberAt = (measure: Measure, rank: number) =>
  (measure.at(rank) as number | undefined) ?? Number.NaN
