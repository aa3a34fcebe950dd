// The leaves of a schema's tree, as columns, and where a batch keeps the buffers of each.

import { MAX_COLUMNS, MAX_NESTING } from '../../base/limits.js'
import type { Column, ValueType } from '../../columnar/table.js'
import { unreadable } from '../../columnar/undecodable.js'
import { type FlatTable, malformedMetadata } from './flatbuffer.js'

/** In the order of the union `Type` in Schema.fbs. */
const TYPES =
  `None Null Int FloatingPoint Binary Utf8 Bool Decimal Date Time Timestamp Interval List Struct
  Union FixedSizeBinary FixedSizeList Map Duration LargeBinary LargeUtf8 LargeList RunEndEncoded BinaryView
  Utf8View ListView LargeListView`.split(/\s+/)
/** Any other type has a validity buffer and one more. */
const BUFFERS: Record<string, number | undefined> = {
  Null: 0,
  RunEndEncoded: 0,
  Struct: 1,
  FixedSizeList: 1,
  Binary: 3,
  Utf8: 3,
  LargeBinary: 3,
  LargeUtf8: 3,
  ListView: 3,
  LargeListView: 3,
}
const MOST_SCALE = 1000

/** `width` is that of a value, an offset or an index in bytes; for a list of fixed size, its elements. */
export interface Shape {
  kind: 'fixed' | 'bits' | 'offsets' | 'views' | 'struct' | 'list' | 'fixed list' | 'null' | 'other'
  width: number
}

/** A field's place in a batch. Before its buffers come the further ones of so many fields of views. */
export interface Node extends Shape {
  index: number
  buffer: number
  viewsBefore: number
  unionsBefore: number
}

export interface Leaf extends Column {
  /** From the table's own field down to the leaf. */
  path: Node[]
  /** The leaf then holds indexes. */
  dictionary?: { id: number; shape: Shape }
  /** Why it cannot be read. */
  obstacle?: string
}

export function metadataOf(table: FlatTable, field: number, key: string): string | undefined {
  for (const pair of table.tables(field)) if (pair.text(0) === key) return pair.text(1)
  return undefined
}

export function leavesOf(schema: FlatTable): Leaf[] {
  if (schema.integer(0, 2) !== 0) throw unreadable('is big-endian, which graphmill does not read')
  const leaves: Leaf[] = []
  const next = { index: 0, buffer: 0, viewsBefore: 0, unionsBefore: 0 }
  let namesLength = 0
  /** Without `names`, the field is part of a column that cannot be read. */
  function visit(field: FlatTable, above: Node[], names: string[] | undefined): void {
    if (above.length >= MAX_NESTING || next.index >= MAX_COLUMNS)
      throw unreadable(`has more than ${MAX_COLUMNS} columns, or ${MAX_NESTING} levels of them`)
    const [typeName, details, encoding] = [
      TYPES[field.integer(2, 1)],
      field.table(3),
      field.table(4),
    ]
    if (!typeName) throw unreadable('has a column of a type that graphmill does not know')
    const { type, ...shape } = describe(typeName, field, details)
    const indexes: Shape | undefined = encoding && {
      kind: 'fixed',
      width: integerWidth(encoding.table(1)),
    }
    const node = { ...(indexes ?? shape), ...next }
    const path = [...above, node]
    next.index++
    if (encoding) next.buffer += 2
    else if (typeName === 'Union') {
      next.buffer += details?.integer(0, 2) ? 2 : 1
      next.unionsBefore++
    } else next.buffer += BUFFERS[typeName] ?? 2
    if (node.kind === 'views') next.viewsBefore++
    const isWrapper = node.kind === 'struct' || isList(node)
    for (const child of encoding ? [] : field.tables(5))
      visit(
        child,
        path,
        isWrapper && names ? (isList(node) ? names : [...names, child.text(0)]) : undefined,
      )
    if (isWrapper || !names) return
    const lists = path.filter(isList).length
    const isReadable = type && (shape.kind !== 'fixed' || shape.width > 0)
    const name = names.join('.')
    namesLength += name.length
    if (namesLength > 2 ** 24) throw malformedMetadata()
    leaves.push({
      name,
      type: type ?? { kind: 'text' },
      isList: lists > 0,
      path,
      dictionary: encoding && { id: encoding.integer(0, 8), shape },
      obstacle:
        lists > 1
          ? 'holds lists within lists'
          : isReadable
            ? undefined
            : `has the type ${typeName}, which graphmill does not read`,
    })
  }
  for (const field of schema.tables(1)) visit(field, [], [field.text(0)])
  return leaves
}

export const isList = ({ kind }: Shape) => kind === 'list' || kind === 'fixed list'

function widthAmong(widths: number[], bits: number): number {
  if (widths.includes(bits / 8)) return bits / 8
  throw malformedMetadata()
}

/** Polars has integers of 128 bits. */
const integerWidth = (type?: FlatTable) => widthAmong([1, 2, 4, 8, 16], type?.integer(0, 4) ?? 32)

function describe(
  name: string,
  field: FlatTable,
  details?: FlatTable,
): Shape & { type?: ValueType } {
  const stated = (place: number, width: number, fallback = 0) =>
    details?.integer(place, width, fallback) ?? fallback
  const fixed = (width: number, type: ValueType) => ({ kind: 'fixed' as const, width, type })
  const digits = (fallback: number) => 3 * (stated(0, 2, fallback) & 3)
  const offsetWidth = name.startsWith('Large') ? 8 : 4
  const stringType: ValueType = { kind: name.includes('Utf8') ? 'text' : 'binary' }
  switch (name) {
    case 'Null':
      return { kind: 'null', width: 0, type: { kind: 'text' } }
    case 'Bool':
      return { kind: 'bits', width: 0, type: { kind: 'boolean' } }
    case 'Int':
      return fixed(
        integerWidth(details),
        stated(1, 1) ? { kind: 'signed', scale: 0 } : { kind: 'unsigned' },
      )
    case 'Duration':
      return fixed(8, { kind: 'signed', scale: 0 })
    case 'FloatingPoint':
      return fixed(widthAmong([2, 4, 8], 16 * 2 ** stated(0, 2)), { kind: 'float' })
    case 'Decimal':
      if (Math.abs(stated(1, 4)) > MOST_SCALE) throw malformedMetadata()
      return fixed(widthAmong([4, 8, 16, 32], stated(2, 4, 128)), {
        kind: 'signed',
        scale: stated(1, 4),
      })
    case 'Date':
      return stated(0, 2, 1) ? fixed(8, { kind: 'date', digits: 3 }) : fixed(4, { kind: 'date' })
    case 'Time':
      return fixed(widthAmong([4, 8], stated(1, 4, 32)), { kind: 'time', digits: digits(1) })
    case 'Timestamp':
      return fixed(8, { kind: 'timestamp', digits: digits(0), isUtc: Boolean(details?.text(1)) })
    case 'FixedSizeBinary': {
      const isUuid =
        stated(0, 4) === 16 && metadataOf(field, 6, 'ARROW:extension:name') === 'arrow.uuid'
      return fixed(stated(0, 4), { kind: isUuid ? 'uuid' : 'binary' })
    }
    case 'Binary':
    case 'Utf8':
    case 'LargeBinary':
    case 'LargeUtf8':
      return { kind: 'offsets', width: offsetWidth, type: stringType }
    case 'BinaryView':
    case 'Utf8View':
      return { kind: 'views', width: 16, type: stringType }
    case 'Struct':
      return { kind: 'struct', width: 0 }
    case 'List':
    case 'LargeList':
    case 'Map':
      return { kind: 'list', width: offsetWidth }
    case 'FixedSizeList':
      return { kind: 'fixed list', width: stated(0, 4) }
    default:
      return { kind: 'other', width: 0 }
  }
}
