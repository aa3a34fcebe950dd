import type { DecimalMark } from '../text/numbers.js'
import type { Columns } from './columns.js'
import type { Dialect } from './rows.js'

/** How the threads are to read a table of edges. Plain data. */
export interface EdgeTableLayout {
  dialect: Dialect
  columns: Columns
  /** A row must have so many fields, not counting empty ones at its end. */
  minWidth: number
  maxWidth: number
  directed: boolean
  /** The `Type` column chose the direction, so a row that contradicts it overturns the plan. */
  directionIsAssumed: boolean
  weighted: boolean
  /** Absent while all weights are in plain notation. */
  decimal?: DecimalMark
  /** What becomes of a line that starts like a comment, but has the fields of an edge. */
  lookalikes: 'comment' | 'noticed' | 'edge'
  /** To recognise the header again in files that were joined together. */
  headerIsQuoted?: boolean
}
