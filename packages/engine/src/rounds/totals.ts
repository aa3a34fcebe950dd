// What a pass finds out about a group of vertices: a row with its count of flags, then each aggregate.

import { COMBINERS } from '../programs/channels.js'
import type { Rules } from '../programs/rules.js'

export const rowLength = ({ traits }: Pick<Rules, 'traits'>) => 1 + traits.aggregates

/** The row of no vertices, to which others are added. In a fixed order, so that the threads do not show. */
export class Totals {
  readonly row: Float64Array
  private readonly combiners: (typeof COMBINERS)['sum'][]

  constructor({ aggregates }: Rules) {
    this.combiners = [COMBINERS.sum, ...aggregates.map(({ reduction }) => COMBINERS[reduction])]
    this.row = new Float64Array(this.combiners.length)
    this.clear()
  }

  clear(): this {
    for (let at = 0; at < this.row.length; at++) this.row[at] = this.combiners[at].identity
    return this
  }

  add(at: number, value: number): void {
    this.row[at] = this.combiners[at].combine(this.row[at], value)
  }

  /** Adds one of several rows that lie end to end, and returns its count. */
  addRow(rows: Float64Array, index = 0): number {
    const { length } = this.row
    for (let at = 0; at < length; at++) this.add(at, rows[index * length + at])
    return rows[index * length]
  }
}
