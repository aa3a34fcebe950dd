import type { StoreReader } from '@graphmill/shard-format'

/** One value for each vertex. */
export interface ResultColumn {
  name: string
  /** A `vertex` is given by its rank, or -1 for none, and is written as its id. */
  kind: 'integer' | 'real' | 'vertex'
  /** By rank. Fast when the ranks ascend, so a column may live on disk. */
  at(rank: number): number
}

export interface ResultTable {
  store: StoreReader
  /** The first is `value`. */
  columns: ResultColumn[]
  /** A value of NaN then stands for a vertex that the program removed, which gets no row. */
  hasGaps?: boolean
}

export interface TableToWrite extends ResultTable {
  /** A value that is not finite is written as a missing one. */
  emptyUnreachable?: boolean
}
