// Makes edges of the records of a table in JSON.

import { option, plural, say } from '@graphmill/runtime/internal'
import { MAX_LINE_BYTES } from '../../base/limits.js'
import type { ReadContext } from '../../contract/plan.js'
import { readAgain } from '../../files/faults.js'
import { rolesIn } from '../../table/column-names.js'
import { NO_COLUMN } from '../../table/columns.js'
import { EdgeRows } from '../../table/edge-rows.js'
import { columnsRead, type EdgeRules } from '../../table/edge-rules.js'
import { addSpelledVertex, checkId } from '../../text/ids.js'
import { isNumeric } from '../../text/numbers.js'
import { CUT_OFF_BYTES } from '../common/json-record.js'
import { OPEN_BRACKET } from '../common/json-tokens.js'
import { RecordCursor } from './records.js'

export interface JsonTableLayout {
  rules: EdgeRules
  /** The name of each column in the file. */
  names: string[]
  /** The columns that the condition names, though the sample lacked them. */
  lateColumns: number[]
  isArray: boolean
  /** The array's first item is a header. */
  skipsFirst: boolean
  /** Records may span lines, so the file is not cut into pieces. */
  isSerial: boolean
  /** How many items a record that is an array must have. */
  items?: number
  /** Where records of the type `node` are among the edges: the columns of that type and of their id. */
  nodes?: { type: number; id: number }
  /** The user said that a list is one id. */
  listsAreIds: boolean
  /** Which names that the sample lacked would overturn the choice of the weight. */
  lateWeights: 'any' | 'surest' | 'none'
}

const NODE = Buffer.from('node')
const ONE = Buffer.from('1')

/** In NetworkX's triples, the attributes are the third item. */
export const shownName = (name: string) => name.replace(/^3\./, '')
export const isSurestWeight = (name: string) => rolesIn([shownName(name)]).weight.length > 0

/** Under this a tally notes that a record has one of the `lateColumns`. */
export const lateMark = (column: number) => `column ${column}`

function isNode({ bytes, starts, ends }: RecordCursor, type: number): boolean {
  if (ends[type] - starts[type] !== NODE.length) return false
  for (let i = 0; i < NODE.length; i++) if (bytes[starts[type] + i] !== NODE[i]) return false
  return true
}

export function readJsonTable(context: ReadContext, layout: JsonTableLayout): void {
  const { input, thread, sink, tally } = context
  const { rules, names, nodes, items, lateWeights, lateColumns } = layout
  const { source, target, weight } = rules.columns
  const record = new RecordCursor(input, layout.isArray, names)
  const { tokens } = record
  const edges = new EdgeRows(context, rules, record)
  record.room.fill(0, 0, names.length)
  for (const column of [...columnsRead(rules), nodes?.type, nodes?.id])
    if (column !== undefined) record.room[column] = CUT_OFF_BYTES
  // An end may be a long list.
  record.room[source] = record.room[target] = MAX_LINE_BYTES + 1
  const isJudged = new Uint8Array(record.room.length).fill(1, 0, names.length)
  for (const column of lateColumns) isJudged[column] = 0

  /** A column that the sample lacked is judged by the first edge that has it, and then skipped. */
  function checkNewColumns(): void {
    for (let i = 0; i < record.count; i++) {
      const column = record.present[i]
      if (isJudged[column] || !record.isFilled(column)) continue
      if (column < names.length) tally.firstSeen[lateMark(column)] ??= record.offset
      const name = record.names[column]
      const mayBeWeight = lateWeights === 'any' && rolesIn([shownName(name)]).likeWeight.length > 0
      const isWeight = isSurestWeight(name)
        ? lateWeights !== 'none'
        : mayBeWeight && isNumeric(record.text(column))
      if (isWeight) throw readAgain(input, record.offset, { weightName: name })
      if (/^(un)?directed$/.test(name)) tally.firstSeen.direction ??= record.offset
      if (name === 'type' && /^undirected$/i.test(record.text(column)))
        tally.firstSeen.direction ??= record.offset
      // Any later type may be the first that is undirected.
      else if (name === 'type') continue
      isJudged[column] = 1
      if (column >= names.length) record.room[column] = 0
    }
  }

  function checkSpelling(column: number): void {
    if (!record.text(column).includes('\0')) return
    throw edges.fault(0, 'an id has a zero or half a character. Correct it.')
  }

  function addNode(id: number): void {
    if (tokens.hasZero) checkSpelling(id)
    checkId(edges, record.starts[id], record.ends[id], 'id of a node')
    addSpelledVertex(sink, record.bytes, record.starts[id], record.ends[id], 0)
  }

  const isList = (column: number) =>
    !record.isQuoted[column] &&
    record.isFilled(column) &&
    record.bytes[record.starts[column]] === OPEN_BRACKET

  function addEdge(): void {
    if (!rules.columns.list && !layout.listsAreIds && isList(source) !== isList(target)) {
      throw edges.fault(
        0,
        say`one end is a list, unlike in other records. Pass ${option('listSeparator', "','")} for an edge to each item, or ${option('listSeparator', 'none')} if the list is one id.`,
      )
    }
    if (tokens.hasZero) [source, target].forEach(checkSpelling)
    if (items !== undefined && record.items !== items) {
      throw edges.fault(
        0,
        say`this record has ${plural(Math.max(0, record.items), 'item')}, but the first has ${items}. Correct it, or choose the ends with ${option('columns')}.`,
      )
    }
    if (weight === NO_COLUMN || record.has[weight]) tally.firstSeen.weighted ??= record.offset
    else {
      tally.firstSeen.unweighted ??= record.offset
      record.supply(weight, ONE)
    }
    edges.add()
  }

  function readRange(): void {
    while (record.next()) {
      const isEdge = !nodes || !isNode(record, nodes.type)
      if (isEdge && record.names.length > names.length - lateColumns.length) checkNewColumns()
      if (isEdge) addEdge()
      else addNode(nodes.id)
    }
  }

  tokens.onRefill = () => {
    thread.throwIfStopped()
    if (layout.isSerial) thread.progress('reading', tokens.offset, input.end)
  }
  if (layout.skipsFirst) record.next()
  if (!layout.isSerial) context.forEachPiece(tokens, readRange)
  else if (thread.isLeader) readRange()
}
