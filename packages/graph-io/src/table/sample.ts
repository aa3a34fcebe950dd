import type { Input } from '../files/input.js'

/** So many rows are enough to choose a table's columns by. */
export const SAMPLE_ROWS = 500

/** The start of a table, whatever kind of file holds it. */
export interface Sample {
  input: Input
  /** Absent if there is no header. */
  names?: string[]
  /**
   * Each value is spelled as in a CSV file: a date in ISO form, bytes in hex, a list in square
   * brackets, and a missing value as nothing.
   */
  rows: string[][]
  /** Where the header is. */
  offset?: number
  /** The names are from a comment, so a third column is the weight as if there were none. */
  namesAreComment?: boolean
  /** The format says that the first two columns are the ends, unless a header says otherwise. */
  startsWithEnds?: boolean
  /** For text: whether a value stands in quotes. */
  isQuoted?(row: number, column: number): boolean
}
