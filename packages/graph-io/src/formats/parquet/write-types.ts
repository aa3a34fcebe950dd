// The types of the columns that are written, and their plain encoding.

/** A 64-bit integer that a double cannot hold is given as text. */
export type ParquetValue = number | string

export interface ParquetType {
  /** Their numbers in the format. */
  physical: number
  converted?: number
  /** Returns where the value ends. */
  put(view: DataView, bytes: Buffer, at: number, value: ParquetValue): number
  /** Of the values at two places, in the order of the statistics. */
  isLess(view: DataView, a: number, b: number): boolean
}

function putInt64(view: DataView, _: Buffer, at: number, value: ParquetValue): number {
  if (typeof value === 'string') view.setBigUint64(at, BigInt(value), true)
  else {
    view.setUint32(at, value, true)
    view.setInt32(at + 4, Math.floor(value / 2 ** 32), true)
  }
  return at + 8
}

/** `signBit` is flipped in the upper word, which puts negative numbers first. */
const int64 = (signBit: number, converted?: number): ParquetType => ({
  physical: 2,
  converted,
  put: putInt64,
  isLess(view, a, b) {
    const [upper, other] = [view.getInt32(a + 4, true), view.getInt32(b + 4, true)]
    if (upper !== other) return (upper ^ signBit) >>> 0 < (other ^ signBit) >>> 0
    return view.getUint32(a, true) < view.getUint32(b, true)
  },
})

const types = {
  /** A byte each, until the page packs them. */
  boolean: {
    physical: 0,
    put(_, bytes, at, value) {
      bytes[at] = Number(value !== 0)
      return at + 1
    },
    isLess: (view, a, b) => view.getUint8(a) < view.getUint8(b),
  },
  /** Days since 1970. */
  date: {
    physical: 1,
    converted: 6,
    put(view, _, at, value) {
      view.setInt32(at, value as number, true)
      return at + 4
    },
    isLess: (view, a, b) => view.getInt32(a, true) < view.getInt32(b, true),
  },
  signed: int64(1 << 31),
  unsigned: int64(0, 14),
  /** Milliseconds since 1970. */
  timestamp: int64(1 << 31, 9),
  double: {
    physical: 5,
    put(view, _, at, value) {
      view.setFloat64(at, value as number, true)
      return at + 8
    },
    isLess: (view, a, b) => view.getFloat64(a, true) < view.getFloat64(b, true),
  },
  text: {
    physical: 6,
    converted: 0,
    put(view, bytes, at, value) {
      const length = bytes.write(value as string, at + 4)
      view.setUint32(at, length, true)
      return at + 4 + length
    },
    isLess(view, a, b) {
      const [length, other] = [view.getUint32(a, true), view.getUint32(b, true)]
      const end = 4 + Math.min(length, other)
      let at = 4
      while (at + 4 <= end && view.getInt32(a + at) === view.getInt32(b + at)) at += 4
      while (at < end && view.getUint8(a + at) === view.getUint8(b + at)) at++
      return at < end ? view.getUint8(a + at) < view.getUint8(b + at) : length < other
    },
  },
} satisfies Record<string, ParquetType>

export const PARQUET_TYPES: Record<keyof typeof types, ParquetType> = types

/** What a column holds. */
export interface ColumnKind {
  type: keyof typeof PARQUET_TYPES
  isOptional?: boolean
  /** Where a cell stands for a value, as a rank does for an id. It is asked right after `next`, or not at all. */
  valueFor?(cell: number): ParquetValue
}

export interface ParquetColumn extends ColumnKind {
  name: string
  /** The cell of the next row. Undefined is null. */
  next(): ParquetValue | undefined
}
