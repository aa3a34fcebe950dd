// How each text format spells a result's rows.

import {
  type Attribute,
  type AttributeInfo,
  SIDE_NAMES,
  spellAttribute,
} from '@graphmill/shard-format/internal'
import type { Sink } from '../files/output.js'
import { delimitedField, type FormulaGuard, type Separator } from '../text/fields.js'
import { namesAheadIn } from './names-ahead.js'
import { JSON_NUMBER, NUMBER, NUMBER_OR_NOTHING, TEXT } from './row-batch.js'
import { type Field, type RowTable, type RowWriting, writeRows } from './row-writer.js'
import { columnNamesOf, type ResultColumn, type TableToWrite } from './table.js'

/** Graphalytics gives an unreachable vertex the largest 64-bit integer as its depth. */
const UNREACHABLE_DEPTH = '9223372036854775807'

interface Spelling {
  /** What separates the names in the first row, if there is one. */
  header?: Separator
  /** Only the id and the first value are written. */
  isBare?: boolean
  /** `isPlain` if all ids are integers. */
  id(text: string, isPlain: boolean, guard: FormulaGuard): string
  /** For a vertex column without a vertex: as text, and as a number with its spelling. */
  none: [text: string, number: number, spelling: number]
  number(column: ResultColumn, emptyUnreachable?: boolean): Field
  /** For an attribute that is no number. */
  attribute(text: string, info: AttributeInfo, guard: FormulaGuard): string
  /** What goes before each field, and after the last. */
  glue(names: string[]): string[]
}

function graphalyticsNumber(value: number, kind: ResultColumn['kind']): string {
  if (kind === 'integer') return value === Infinity ? UNREACHABLE_DEPTH : String(value)
  return value
    .toExponential(15)
    .replace(/(e[+-])(\d)$/, '$10$2')
    .toLowerCase()
}

const between = (separator: string) => (names: string[]) => [
  ...names.map((_, i) => (i ? separator : '')),
  '\n',
]

const spelled = (spelling: number) => (column: ResultColumn) => ({
  spelling,
  numberOf: (rank: number) => column.at(rank),
})

export const delimited = (separator: Separator): Spelling => ({
  header: separator,
  id: (text, isPlain, guard) => (isPlain ? text : guard.field(text, separator)),
  none: ['', Number.NaN, NUMBER_OR_NOTHING],
  number: (column, isEmptied) => spelled(isEmptied ? NUMBER_OR_NOTHING : NUMBER)(column),
  attribute: (text, _, guard) => guard.field(text, separator),
  glue: between(separator),
})

export const JSON_LINES: Spelling = {
  id: (text) => JSON.stringify(text),
  none: ['null', Number.NaN, JSON_NUMBER],
  number: spelled(JSON_NUMBER),
  attribute: (text, { type }) =>
    text === '' ? 'null' : type === 'boolean' ? text : JSON.stringify(text),
  glue: (names) => [...names.map((name, i) => `${i ? ',' : '{'}${JSON.stringify(name)}:`), '}\n'],
}

export const GRAPHALYTICS: Spelling = {
  isBare: true,
  id: (text, isPlain) => (isPlain ? text : delimitedField(text, ' ')),
  none: ['-1', -1, NUMBER],
  number: (column) => ({
    spelling: TEXT,
    textOf: (rank) => graphalyticsNumber(column.at(rank), column.kind),
  }),
  attribute: (text) => text,
  glue: between(' '),
}

export function textWriter(spelling: Spelling) {
  return (file: Sink, table: TableToWrite, writing: RowWriting, guard: FormulaGuard) =>
    writeRows(file, rowsOf(table, spelling, guard), writing)
}

function rowsOf(table: TableToWrite, spelling: Spelling, guard: FormulaGuard): RowTable {
  const { store, columns: all, hasGaps } = table
  const { ids, graph } = store
  const { isBare } = spelling
  const isPlain = ids.kind === 'integer'
  const spellId = (text: string) => spelling.id(text, isPlain, guard)
  const columns = isBare ? all.slice(0, 1) : all
  const hasSides = ids.bipartite && !isBare
  const attributes = isBare ? [] : (table.attributes ?? [])
  const names = isBare ? ['id', 'value'] : columnNamesOf(table)
  const areNumbers = ids.fitsInDoubles() && !ids.bipartite
  const [noText, noNumber, idSpelling] = spelling.none
  const text = (textOf: (rank: number) => string): Field => ({ spelling: TEXT, textOf })

  function fieldOf(column: ResultColumn): Field {
    if (column.kind !== 'vertex') return spelling.number(column, table.emptyUnreachable)
    const nameAt = namesAheadIn(table, column)
    function numberOf(rank: number): number {
      const name = nameAt(rank)
      if (name !== undefined) return Number(name)
      const vertex = column.at(rank)
      return vertex < 0 ? noNumber : ids.numberOf(vertex)
    }
    function textOf(rank: number): string {
      const name = nameAt(rank)
      if (name !== undefined) return spellId(name)
      const vertex = column.at(rank)
      return vertex < 0 ? noText : spellId(ids.nameOf(vertex))
    }
    return areNumbers ? { spelling: idSpelling, numberOf } : text(textOf)
  }

  const id = areNumbers
    ? { spelling: NUMBER, numberOf: (rank: number) => ids.numberOf(rank) }
    : text((rank) => spellId(isBare ? ids.nameOf(rank) : ids.idOf(rank)))
  const side = text((rank) => spellId(SIDE_NAMES[ids.sideOf(rank)]))
  function attributeField(attribute: Attribute): Field {
    if (attribute.type !== 'number')
      return text((rank) =>
        spelling.attribute(spellAttribute(attribute, attribute.at(rank)), attribute, guard),
      )
    const numberOf = (rank: number) => (attribute.at(rank) as number | undefined) ?? Number.NaN
    return { spelling: idSpelling, numberOf }
  }
  const fields = [
    id,
    ...columns.map(fieldOf),
    ...(hasSides ? [side] : []),
    ...attributes.map(attributeField),
  ]
  const ranks = table.rows?.ranks
  const inOrder = (field: Field): Field =>
    !ranks
      ? field
      : 'textOf' in field
        ? { ...field, textOf: (row) => field.textOf(ranks[row]) }
        : { ...field, numberOf: (row) => field.numberOf(ranks[row]) }
  const { header } = spelling
  return {
    header: header ? `${names.map((name) => guard.field(name, header)).join(header)}\n` : '',
    rows: ranks?.length ?? graph.vertices,
    skips: hasGaps ? (rank) => Number.isNaN(all[0].at(rank)) : undefined,
    fields: fields.map(inOrder),
    glue: spelling.glue(names),
  }
}
