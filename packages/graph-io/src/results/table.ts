import type { StoreReader } from '@graphmill/shard-format'
import type { Attribute } from '@graphmill/shard-format/internal'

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
  /** Further columns for a file, after the others. */
  attributes?: Attribute[]
  /** For a file with other rows than one for each vertex: the ranks that name them, and what those are. */
  rows?: { ranks: Uint32Array; name: string }
}

export interface TableToWrite extends ResultTable {
  /** A value that is not finite is written as a missing one. */
  emptyUnreachable?: boolean
}

/** A file's columns, under names of their own. `side` is there only for a bipartite graph. */
export function columnNamesOf({ store, columns, attributes = [], rows }: ResultTable): string[] {
  const names = [rows?.name ?? 'id', ...columns.map(({ name }) => name)]
  if (store.ids.bipartite) names.push('side')
  for (const { name } of attributes) {
    let own = name
    for (let copy = 2; names.includes(own); copy++) own = `${name}_${copy}`
    names.push(own)
  }
  return names
}
