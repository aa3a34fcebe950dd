import type { EdgeRules } from './edge-rules.js'
import type { Dialect } from './rows.js'

/** How the threads are to read a table of edges in text. Plain data. */
export interface EdgeTableLayout extends EdgeRules {
  dialect: Dialect
  /** A row must have so many fields, not counting empty ones at its end. */
  minWidth: number
  maxWidth: number
  /** What becomes of a line that starts like a comment, but has the fields of an edge. */
  lookalikes: 'comment' | 'noticed' | 'edge'
  /** To recognise the header again in files that were joined together. */
  headerIsQuoted?: boolean
}
