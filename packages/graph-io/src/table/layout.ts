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
  /** No id that was previewed has a blank in it. */
  idsAreWords?: boolean
  /** To recognise the header again in files that were joined together. */
  headerIsQuoted?: boolean
}

/** What tells one reading of a file from another. Checkpoints hold a hash of it, so its form is fixed. */
export function identityOf(layout: EdgeTableLayout) {
  const { dialect, columns, minWidth, maxWidth, directed, directionIsAssumed, weighted } = layout
  const { delimiter, comments, braces, quotes } = dialect
  const { source, target, weight, type, names, list } = columns
  const { decimal, lookalikes, headerIsQuoted, ids } = layout
  return {
    dialect: { delimiter, comments, braces, quotes },
    columns: { source, target, weight, type, names, list },
    ...{ minWidth, maxWidth, directed, directionIsAssumed, weighted },
    ...{ decimal, lookalikes, headerIsQuoted, missing: ids?.isAsked ? ids.missing : undefined },
  }
}
