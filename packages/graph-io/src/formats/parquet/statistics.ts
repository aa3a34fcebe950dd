// What a footer says of a column's values in a row group, as far as that can be trusted.

import type { Statistics } from '../../columnar/table.js'
import type { Leaf } from './schema.js'
import type { Struct } from './thrift.js'

const [CHUNKS, METADATA, STATISTICS, TYPE_ORDER] = [1, 3, 12, 1]
const [OLD_MAX, OLD_MIN, NULLS, MAX, MIN, IS_MAX_EXACT] = [1, 2, 3, 5, 6, 7]
/** The first put DECIMALs in a wrong order, and the second may order text by UTF-16. */
const DOUBTFUL_WRITERS = /^(parquet-cpp version|hyparquet)/

/** `orders` is the footer's list of the order of each column's statistics. */
export function statisticsOf(
  group: Struct,
  { type, storage, place, isPhysicallyOrdered }: Leaf & { place: number },
  orders: unknown,
  writer = '',
): Statistics {
  const stated: Struct = Object(Object(group[CHUNKS])[place]?.[METADATA]?.[STATISTICS])
  const order: Struct | undefined = Object(orders)[place]
  const hasTypeOrder = order?.[TYPE_ORDER] !== undefined
  // The deprecated fields, and any without a stated order, compare as signed numbers or bytes.
  const isTrusted = isPhysicallyOrdered
    ? hasTypeOrder || !order
    : hasTypeOrder && type.kind !== 'int96' && !DOUBTFUL_WRITERS.test(writer)
  const isOld = isPhysicallyOrdered && stated[MIN] === undefined
  const [min, max] = isOld ? [stated[OLD_MIN], stated[OLD_MAX]] : [stated[MIN], stated[MAX]]
  const { width, valueLevel } = storage
  const isMaxExact = stated[IS_MAX_EXACT] === true
  const isWhole = (bound: unknown): bound is Buffer =>
    Buffer.isBuffer(bound) && (width === 'any' || bound.length === (width === 'bit' ? 1 : width))
  const nulls = stated[NULLS]
  return {
    // Writers disagree on whether the fields of a null struct count.
    nulls: typeof nulls === 'number' && valueLevel <= 1 ? nulls : undefined,
    range: isTrusted && isWhole(min) && isWhole(max) ? { min, max, isMaxExact } : undefined,
  }
}
