import type { Message } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import type { Attribute, IdDictionary, StoredAdjacency } from '@graphmill/shard-format/internal'
import type { SequentialWriter } from '../files/sequential-writer.js'
import type { FormulaGuard } from '../text/fields.js'
import type { ReadOptions } from './read-options.js'

/** What a format's writer works with. Vertices are ranks, so every list is in id order. */
export interface ExportJob {
  path: string
  store: StoreReader
  graph: GraphInfo
  ids: IdDictionary
  out: StoredAdjacency
  in: StoredAdjacency
  /** What to write of each vertex, by its rank. */
  attributes: Attribute[]
  guard: FormulaGuard
  /** Starts a file. All files get their names together, once all are whole. */
  create(path: string): SequentialWriter
  warn(message: Message): void
}

/** Writes a format, and states what that has no way to say. */
export interface Writer {
  /** It numbers the vertices from here on, and cannot hold other ids. */
  numbersFrom?: number
  /** It names a vertex only as the end of an edge. */
  losesIsolated?: boolean
  /** `write` writes the vertices' attributes. Otherwise they go into a table beside the file. */
  holdsAttributes?: boolean
  /** Unless it holds any weight. With 32 bits, `write` refuses the others or warns of them. */
  weights?: 'none' | '32 bits'
  /**
   * It numbers each side of a bipartite graph on its own, and may also state that there are two.
   * Or it has one id space, in which `write` gives each vertex its `nameOf`.
   */
  sides?: 'numbered' | 'stated' | 'named'
  /** For a format whose readers open no gzip file: it compresses its own parts, or cannot. */
  gzip?: 'within' | 'never'
  /** It is no text, and so nothing for a terminal. */
  isBinary?: boolean
  /** `write` makes more than one file, which standard output cannot take. */
  hasSeveralFiles?: boolean
  /** Ids that match this cannot be spelled in it, and are refused. */
  cannotHold?: RegExp
  /** Whether a reader would take the file as directed, where that does not follow the graph. */
  readsAsDirected?(job: ExportJob): boolean
  /** Whatever else a reader must be told. */
  readBack?(job: ExportJob): ReadOptions
  write(job: ExportJob): Promise<void>
}
