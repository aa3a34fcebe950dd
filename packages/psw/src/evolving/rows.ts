// An evolving graph's edges are rows with the same columns on disk, in the buffer and in a subgraph.

import type { SweepContext } from '@graphmill/out-of-core/internal/intervals'
import type { Arena, ArrayType, NumberArray } from '@graphmill/runtime/internal'

/** The program's edge fields follow these. */
export const [SOURCES, TARGETS, WEIGHTS, STATES, FIRST_FIELD] = [0, 1, 2, 3, 4]
/** The state of a row that is not as in the store: new or with a new weight; or gone at the next merge. */
export const [CHANGED, REMOVED] = [1, 2]

export type ColumnType = ArrayType<NumberArray>
export type Rows = [Uint32Array, Uint32Array, Float64Array, Uint8Array, ...NumberArray[]]

export const columnTypes = (fields: ColumnType[]): ColumnType[] => [
  Uint32Array,
  Uint32Array,
  Float64Array,
  Uint8Array,
  ...fields,
]

export const takeRows = (types: ColumnType[], count: number, arena: Arena) =>
  types.map((Type) => arena.take(Type, count)) as Rows

/** A stretch of the run's file, with room for so many rows in each column. */
export interface Place {
  position: number
  room: number
}

/** Reads and writes the columns of places. */
export class RowFile {
  readonly rowBytes: number
  private readonly bytesBefore: number[] = []

  constructor(
    private readonly io: SweepContext['io'],
    readonly types: ColumnType[],
  ) {
    let bytes = 0
    for (const Type of types) {
      this.bytesBefore.push(bytes)
      bytes += Type.BYTES_PER_ELEMENT
    }
    this.rowBytes = bytes
  }

  /** `key` names the shard and the interval, where this is a sweep's reading, which is counted. */
  read(place: Place, column: number, row: number, into: NumberArray, key?: number): void {
    const range = key === undefined ? undefined : { key, start: row, count: into.length }
    this.io.readValues(into, this.positionOf(place, column, row), range)
  }

  write(place: Place, column: number, row: number, from: NumberArray, key?: number): void {
    const range = key === undefined ? undefined : { key, start: row, count: from.length }
    this.io.writeValues(from, this.positionOf(place, column, row), range)
  }

  positionOf({ position, room }: Place, column: number, row: number): number {
    return position + room * this.bytesBefore[column] + row * this.types[column].BYTES_PER_ELEMENT
  }
}
