import type { ResultColumn } from '@graphmill/graph-io/internal'
import type { NumberArray } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'

/** Values in memory, indexed by the store's vertex numbers. */
export interface VertexValues {
  values: NumberArray
  /** Default: by the type of the array. The values of a `vertex` column are ranks. */
  kind?: ResultColumn['kind']
  /** The value that stands for `Infinity` in an array of integers. */
  unreachable?: number
}

export function columnOf(
  store: StoreReader,
  name: string,
  { values, kind, unreachable }: VertexValues,
  /** How far apart the vertices' values are. */
  stride = 1,
): ResultColumn {
  const isFloat = values instanceof Float64Array || values instanceof Float32Array
  return {
    name,
    kind: kind ?? (isFloat ? 'real' : 'integer'),
    at(rank) {
      const value = values[store.vertexOfRank(rank) * stride]
      return value === unreachable ? Infinity : value
    },
  }
}
