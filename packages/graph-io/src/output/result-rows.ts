// How each text format spells a result's rows.

import { SIDE_NAMES, type StoreReader } from '@graphmill/shard-format/internal'
import { delimitedField, type FormulaGuard } from './fields.js'
import type { ResultColumn, ResultFormat, ResultTable } from './results.js'
import { JSON_NUMBER, NUMBER, NUMBER_OR_NOTHING, TEXT } from './row-batch.js'
import type { Field, RowTable } from './row-writer.js'

/** Graphalytics gives an unreachable vertex the largest 64-bit integer as its depth. */
const UNREACHABLE_DEPTH = '9223372036854775807'

interface Spelling {
  header?: string
  id(text: string): string
  /** For a vertex column without a vertex: as text, and as a number with its spelling. */
  none: [text: string, number: number, spelling: number]
  number(column: ResultColumn): Field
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

function spellingOf({ ids }: StoreReader, format: ResultFormat, guard: FormulaGuard): Spelling {
  const isText = ids.kind === 'text'
  const between = (separator: string) => (names: string[]) => [
    ...names.map((_, i) => (i ? separator : '')),
    '\n',
  ]
  const spelled = (spelling: number) => (column: ResultColumn) => ({
    spelling,
    numberOf: (rank: number) => column.at(rank),
  })
  if (format === 'jsonl') {
    return {
      id: (text) => JSON.stringify(text),
      none: ['null', Number.NaN, JSON_NUMBER],
      number: spelled(JSON_NUMBER),
      glue: (names) => [
        ...names.map((name, i) => `${i ? ',' : '{'}${JSON.stringify(name)}:`),
        '}\n',
      ],
    }
  }
  if (format === 'graphalytics') {
    return {
      id: (text) => (isText ? delimitedField(text, ' ') : text),
      none: ['-1', -1, NUMBER],
      number: (column) => ({
        spelling: TEXT,
        textOf: (rank) => graphalyticsNumber(column.at(rank), column.kind),
      }),
      glue: between(' '),
    }
  }
  const separator = format === 'csv' ? ',' : '\t'
  return {
    header: separator,
    id: (text) =>
      isText ? delimitedField(format === 'csv' ? guard.neutralise(text) : text, separator) : text,
    none: ['', Number.NaN, NUMBER_OR_NOTHING],
    number: spelled(NUMBER),
    glue: between(separator),
  }
}

export function resultRows(
  { store, columns: all, hasGaps }: ResultTable,
  format: ResultFormat,
  guard: FormulaGuard,
): RowTable {
  const { ids, graph } = store
  const spelling = spellingOf(store, format, guard)
  const isBare = format === 'graphalytics'
  const columns = isBare ? all.slice(0, 1) : all
  const hasSides = ids.bipartite && !isBare
  const names = ['id', ...columns.map((column) => column.name), ...(hasSides ? ['side'] : [])]
  const areNumbers = ids.fitsInDoubles() && !ids.bipartite
  const [noText, noNumber, idSpelling] = spelling.none
  const text = (textOf: (rank: number) => string): Field => ({ spelling: TEXT, textOf })

  function fieldOf(column: ResultColumn): Field {
    if (column.kind !== 'vertex') return spelling.number(column)
    const or =
      <Cell>(none: Cell, cellOf: (rank: number) => Cell) =>
      (rank: number) => {
        const vertex = column.at(rank)
        return vertex < 0 ? none : cellOf(vertex)
      }
    return areNumbers
      ? { spelling: idSpelling, numberOf: or(noNumber, (rank) => ids.numberOf(rank)) }
      : text(or(noText, (rank) => spelling.id(ids.nameOf(rank))))
  }

  const id = areNumbers
    ? { spelling: NUMBER, numberOf: (rank: number) => ids.numberOf(rank) }
    : text((rank) => spelling.id(isBare ? ids.nameOf(rank) : ids.idOf(rank)))
  const side = text((rank) => spelling.id(SIDE_NAMES[ids.sideOf(rank)]))
  const titles = names.map((name) => delimitedField(name, ','))
  return {
    header: spelling.header ? `${titles.join(spelling.header)}\n` : '',
    rows: graph.vertices,
    skips: hasGaps ? (rank) => Number.isNaN(all[0].at(rank)) : undefined,
    fields: [id, ...columns.map(fieldOf), ...(hasSides ? [side] : [])],
    glue: spelling.glue(names),
  }
}
