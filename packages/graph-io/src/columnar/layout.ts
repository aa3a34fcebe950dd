import type { EdgeRules } from '../table/edge-rules.js'
import type { Chunk, Column } from './table.js'

/** The oddity of an id that is a float too large to be exact. */
export const ROUNDED_ID = 'rounded id'

export interface ReadColumn extends Column {
  /** Among the table's columns. */
  index: number
  /** The most that any of its chunks needs. */
  room: number
}

/** Of one of the table's columns among those that are read, or -1. */
export const placeOf = (column: number, columns: ReadColumn[]) =>
  columns.findIndex(({ index }) => index === column)

/** How the threads read a table of typed columns. */
export interface ColumnarLayout<C extends Chunk = Chunk> {
  rules: EdgeRules
  bipartite: boolean
  /** Only those that are read. */
  columns: ReadColumn[]
  /** Each has a chunk for each of those columns. The condition drops all rows of one that is ruled out. */
  groups: { firstRow: number; rows: number; chunks: C[]; isRuledOut: boolean }[]
}
