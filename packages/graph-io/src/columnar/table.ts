// What Parquet and Arrow have in common: typed columns, stored in groups of rows.

import type { File } from '@graphmill/runtime/internal'
import type { PlanContext } from '../contract/plan.js'
import type { Input } from '../files/input.js'
import type { Cursor } from './cursor.js'
import type { Region } from './workspace.js'

/** In the metadata of our own exports. */
export const DIRECTED_KEY = 'graphmill.directed'

/** How a value's bytes are read. Numbers have as many bytes as their span, the lowest first. */
export type ValueType =
  /** `bytes` are unmarked, and may be either text or binary. `int96` is Impala's timestamp. */
  | { kind: 'text' | 'bytes' | 'binary' | 'uuid' | 'boolean' | 'float' | 'unsigned' | 'int96' }
  /** A DECIMAL is an integer with a scale. */
  | { kind: 'signed' | 'big-endian'; scale: number }
  /** A date counts days, unless it has `digits`: those of a second's fraction. */
  | { kind: 'date' | 'time' | 'timestamp'; digits?: number; isUtc?: boolean }

export interface Column {
  /** A field of a struct has a dotted name. */
  name: string
  type: ValueType
  isList: boolean
}

/** Plain data, by which a column is found in one group of rows. */
export interface Chunk {
  /** What its cursor takes of a region. */
  room: number
}

/** What a file promises of a chunk's values. */
export interface Statistics {
  nulls?: number
  /** No value lies outside it, in the order of its type. The maximum of text may be cut short. */
  range?: { min: Buffer; max: Buffer; isMaxExact: boolean }
}

export interface RowGroup<C extends Chunk> {
  rows: number
  /** Good for the first `rows` rows. Throws if the column cannot be decoded. */
  chunk(column: number, rows: number): C
  statistics?(columns: number[]): Statistics[]
}

export interface Table<C extends Chunk> {
  columns: Column[]
  /** The value of `DIRECTED_KEY`. */
  directed?: string
  /** What a chunk's description weighs in a plan, with its share of the garbage. */
  chunkBytes: number
  /** None is empty. */
  groups(): Iterable<RowGroup<C>>
}

export type OpenTable<C extends Chunk> = (
  input: Input,
  file: File,
  context: PlanContext,
) => Table<C>

/** Gives cursors over one column's chunks. Each replaces the one before it. */
export type OpenColumn<C extends Chunk> = (region: Region) => (chunk: C, rows: number) => Cursor
