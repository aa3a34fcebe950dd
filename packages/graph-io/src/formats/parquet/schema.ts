// The leaves of a schema's tree, as columns.

import type { SchemaElement } from 'hyparquet'
import { MAX_COLUMNS, MAX_NESTING } from '../../base/limits.js'
import type { Column, ValueType } from '../../columnar/table.js'
import { sizeUpTo, unreadable } from '../../columnar/undecodable.js'
import type { Storage } from './pages.js'
import { malformedMetadata } from './thrift.js'

export interface Leaf extends Column {
  storage: Storage
  /** Its values are stored as signed numbers, which have the same order. */
  isPhysicallyOrdered: boolean
  /** Why it cannot be read. */
  obstacle?: string
}

const WIDTHS: Record<string, number> = { INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8 }
const DIGITS: Record<string, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 }
const MOST_SCALE = 1000

/** The levels are those of the specification: how many optional or repeated nodes lie on a path. */
interface Path {
  names: string[]
  level: number
  listLevels: number[]
  depth: number
}

/** Each field's first leaf has the field's own number, and the other leaves of structs come last. */
export function leavesOf(schema: SchemaElement[]): (Leaf & { place: number })[] {
  const leaves: Leaf[] = []
  const firsts = new Set<number>()
  let next = 1
  /** `wrappers` is how many nodes, from here down, only wrap a list's elements and add no name. */
  function visit(above: Path, wrappers: number): void {
    const element = schema[next++]
    if (typeof element?.name !== 'string') throw malformedMetadata()
    if (above.depth >= MAX_NESTING || leaves.length >= MAX_COLUMNS)
      throw unreadable(`has more than ${MAX_COLUMNS} columns, or ${MAX_NESTING} levels of them`)
    const { name, repetition_type: repetition, num_children: children = 0 } = element
    const level = above.level + Number(repetition === 'OPTIONAL' || repetition === 'REPEATED')
    const path = {
      names: wrappers > 0 ? above.names : [...above.names, name],
      level,
      listLevels: repetition === 'REPEATED' ? [...above.listLevels, level] : above.listLevels,
      depth: above.depth + 1,
    }
    if (element.type !== undefined && children === 0) return void leaves.push(leafOf(element, path))
    const mark = element.logical_type?.type ?? element.converted_type
    const holdsList =
      children === 1 && (mark === 'LIST' || mark === 'MAP' || mark === 'MAP_KEY_VALUE')
    // Old writers have no node between a list and its element.
    const isMiddle = wrappers === 2 && children === 1 && !/^array$|_tuple$/.test(name)
    for (let child = 0; child < children; child++)
      visit(
        path,
        holdsList && repetition !== 'REPEATED' ? (mark === 'LIST' ? 2 : 1) : Number(isMiddle),
      )
  }
  for (let child = 0; child < (schema[0]?.num_children ?? 0); child++) {
    firsts.add(leaves.length)
    visit({ names: [], level: 0, listLevels: [], depth: 0 }, 0)
  }
  if (next !== schema.length) throw malformedMetadata()
  return leaves
    .map((leaf, place) => ({ ...leaf, place }))
    .sort((a, b) => Number(firsts.has(b.place)) - Number(firsts.has(a.place)))
}

function leafOf(element: SchemaElement, { names, level, listLevels }: Path): Leaf {
  const { type: physical = '', type_length } = element
  const isFixed = physical === 'FIXED_LEN_BYTE_ARRAY'
  const width = isFixed ? sizeUpTo(2 ** 31, type_length, 'the width of a column') : WIDTHS[physical]
  const isEmpty = width === 0 ? 'has values of no length' : undefined
  const type = typeOf(element)
  return {
    name: names.join('.'),
    type,
    isPhysicallyOrdered: !/^INT96|BYTE_ARRAY/.test(physical) && type.kind !== 'unsigned',
    isList: listLevels.length > 0,
    storage: {
      width: physical === 'BOOLEAN' ? 'bit' : (width ?? 'any'),
      valueLevel: level,
      listLevel: listLevels[0] ?? 0,
    },
    obstacle: listLevels.length > 1 ? 'holds lists within lists' : isEmpty,
  }
}

function typeOf(element: SchemaElement): ValueType {
  const { type: physical, converted_type: converted = '', logical_type: logical } = element
  if (physical === 'BOOLEAN') return { kind: 'boolean' }
  if (physical === 'FLOAT' || physical === 'DOUBLE') return { kind: 'float' }
  if (physical === 'INT96') return { kind: 'int96' }
  const isInteger = physical === 'INT32' || physical === 'INT64'
  const mark: string = logical?.type ?? converted
  if (mark === 'DECIMAL' || converted === 'DECIMAL') {
    const scale = logical?.type === 'DECIMAL' ? logical.scale : element.scale
    return {
      kind: isInteger ? 'signed' : 'big-endian',
      scale: sizeUpTo(MOST_SCALE, scale ?? 0, 'the scale of a column'),
    }
  }
  if (!isInteger) {
    if (/^(STRING|UTF8|ENUM|JSON)$/.test(mark) || converted === 'UTF8') return { kind: 'text' }
    if (physical === 'BYTE_ARRAY') return { kind: logical || converted ? 'binary' : 'bytes' }
    if (mark === 'FLOAT16' && element.type_length === 2) return { kind: 'float' }
    return { kind: mark === 'UUID' && element.type_length === 16 ? 'uuid' : 'binary' }
  }
  if (mark === 'DATE') return { kind: 'date' }
  const [kind, unit] = `${mark}`.split('_')
  if (kind === 'TIME' || kind === 'TIMESTAMP') {
    const stated = logical && 'unit' in logical ? logical : { unit, isAdjustedToUTC: true }
    return {
      kind: kind === 'TIME' ? 'time' : 'timestamp',
      digits: DIGITS[stated.unit],
      isUtc: stated.isAdjustedToUTC,
    }
  }
  const isUnsigned = logical?.type === 'INTEGER' ? !logical.isSigned : converted.startsWith('UINT')
  return isUnsigned ? { kind: 'unsigned' } : { kind: 'signed', scale: 0 }
}
