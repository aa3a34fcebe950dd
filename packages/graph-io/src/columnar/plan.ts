// Plans the reading of a table of typed columns.

import {
  baselineMemory,
  File,
  formatCount,
  MIB,
  option,
  quoted,
  requireMemory,
  say,
} from '@graphmill/runtime/internal'
import { type Filter, NUMBER, TEXT } from '../condition/filter.js'
import { isOrdering } from '../condition/syntax.js'
import type { Records } from '../contract/format.js'
import type { Plan, PlanContext } from '../contract/plan.js'
import { malformedFile, readAgain } from '../files/faults.js'
import type { Input } from '../files/input.js'
import { chooseEdgeRules, columnsRead, type EdgeRules, planByRules } from '../table/edge-rules.js'
import { parseNumberText } from '../text/numbers.js'
import { BINARY, eachBatch, MAX_ROOM, takeSample } from './cells.js'
import { groupCollector } from './garbage.js'
import { type ColumnarLayout, type ReadColumn, ROUNDED_ID } from './layout.js'
import { workspaceRoom } from './read-edges.js'
import { isRuledOut } from './ruling-out.js'
import { isNumber } from './spelling.js'
import type { Chunk, OpenColumn, OpenTable, Table } from './table.js'
import { faultOf } from './undecodable.js'

/** Short-lived objects, and the decoders' code. */
const DECODING_BYTES = 2 * MIB

export interface Decoder<C extends Chunk> {
  /** Such as "Parquet". */
  title: string
  openTable: OpenTable<C>
  openColumn: OpenColumn<C>
}

async function withTable<C extends Chunk, T>(
  { openTable, openColumn }: Decoder<C>,
  context: PlanContext,
  use: (input: Input, table: Table<C>, sampled: ReturnType<typeof takeSample>) => T,
): Promise<T> {
  const input = { ...(await context.opener.bytes(context.name)), countsRows: true }
  return File.with(input.path, 'read', (file) => {
    try {
      const table = openTable(input, file, context)
      if (table.columns.length === 0) throw malformedFile(input, 'the table has no columns.')
      return use(input, table, takeSample(table, openColumn, file, context.memoryBytes))
    } catch (error) {
      throw faultOf(error, input)
    }
  })
}

export function planColumns<C extends Chunk>(
  decoder: Decoder<C>,
  reader: string,
  context: PlanContext,
): Promise<Plan> {
  return withTable(decoder, context, (input, table, { rows, binary, failures }) => {
    const names = table.columns.map(({ name }) => name)
    const sample = { input, names, rows }
    const [index, damage] = [...failures].find(([, failure]) => failure.isDamage) ?? []
    let rules: EdgeRules
    try {
      rules = fitRules(chooseEdgeRules(sample, context, table.directed !== 'false'), table)
    } catch (error) {
      // A damaged column looks empty, which is then the likely cause.
      const mayBeCause = index !== undefined && !context.options.columns
      throw mayBeCause ? faultOf(damage, input, names[index]) : error
    }
    const columns = columnsToRead(input, table, rules)
    if (index !== undefined && columns.every((column) => column.index !== index))
      context.warn(
        `${input.name}: the column ${quoted(names[index])} is damaged, and was not read.`,
      )
    const ends = [rules.columns.source, rules.columns.target]
    settleEnds(
      input,
      columns.filter((column) => ends.includes(column.index)),
      binary,
      context,
    )
    for (const column of columns)
      if (binary.has(column.index) && isOnlyTested(column, rules)) column.type = BINARY
    const filter = columns.some(({ isList }) => isList) ? undefined : rules.filter
    const groups = locateGroups(input, table, columns, filter, context.memoryBytes)
    const plan = planByRules(decoder.title, rules, sample, context)
    const bipartite = context.options.bipartite || plan.bipartite || false
    const layout: ColumnarLayout<C> = { rules, bipartite, columns, groups }
    const room = workspaceRoom(columns)
    if (room > MAX_ROOM)
      throw malformedFile(
        input,
        'decoding it would take over 2 GiB at once. Write it in smaller groups of rows.',
      )
    const threadBytes = DECODING_BYTES + room + groups.length * columns.length * table.chunkBytes
    return {
      ...plan,
      parts: [{ reader, input, layout, threadBytes }],
      review(found) {
        plan.review?.(found)
        const row = found.tallies[0].firstSeen[ROUNDED_ID]
        if (row === undefined) return
        context.warn(
          `${input.name}, row ${formatCount(row + 1)}: an id is a floating-point number too large to be exact, so its last digits may have been lost, and several ids may have become one. Write the ids as integers or as text.`,
        )
      },
    }
  })
}

/** The rules come from spelled values, but the types say how lists and numbers are written. */
function fitRules(rules: EdgeRules, table: Table<Chunk>): EdgeRules {
  const { source, target, weight } = rules.columns
  const hasLists = [source, target].some((end) => table.columns[end]?.isList)
  const weights = table.columns[weight]?.type
  return {
    ...rules,
    filter: rules.filter && fitFilter(rules.filter, table),
    columns: { ...rules.columns, ...(hasLists && { list: undefined }) },
    decimal: weights && isNumber(weights) ? 'point' : (rules.decimal ?? 'point'),
  }
}

/** Numbers are numbers even if the sample has none of them. */
function fitFilter(filter: Filter, table: Table<Chunk>): Filter {
  const areNumbers = filter.columns.map(
    ({ index }) => index < table.columns.length && isNumber(table.columns[index].type),
  )
  return {
    ...filter,
    columns: filter.columns.map((each, slot) =>
      areNumbers[slot] ? { ...each, decimal: undefined } : each,
    ),
    tests: filter.tests.map((test) => {
      const number = parseNumberText(test.text)
      const isQuotedNumber = test.kind === TEXT && isOrdering(test.accepts) && !Number.isNaN(number)
      return isQuotedNumber && areNumbers[test.slot] ? { ...test, kind: NUMBER, number } : test
    }),
  }
}

const isOnlyTested = ({ index }: ReadColumn, rules: EdgeRules) =>
  !columnsRead({ ...rules, filter: undefined }).includes(index)

function columnsToRead(input: Input, { columns }: Table<Chunk>, rules: EdgeRules): ReadColumn[] {
  const { source, target } = rules.columns
  const indexes = columnsRead(rules)
  const read = indexes.map((index) => {
    if (index < columns.length) return { ...columns[index], index, room: 0 }
    const names = columns.slice(0, 20).map(({ name }) => quoted(name))
    throw malformedFile(
      input,
      say`there is no column ${index + 1}. Give ${option('columns')} one of ${names.join(', ')}.`,
    )
  })
  const list = read.findLast(({ isList }) => isList)
  if (list && isOnlyTested(list, rules) && !columns[source].isList && !columns[target].isList) {
    throw malformedFile(
      input,
      say`the column ${quoted(list.name)} holds lists, which ${option('where')} cannot test. Leave it out of the condition.`,
    )
  }
  if (list && columns[source].isList === columns[target].isList) {
    throw malformedFile(
      input,
      say`the column ${quoted(list.name)} holds lists, which takes one end that is a list and one that is not. Choose other columns with ${option('columns')}.`,
    )
  }
  return read
}

/** Unmarked bytes are text in both ends of all parts, or in none: otherwise two ids could meet. */
function settleEnds(
  input: Input,
  ends: ReadColumn[],
  binary: Set<number>,
  { revisions, options }: PlanContext,
): void {
  const unmarked = ends.filter(({ type }) => type.kind === 'bytes')
  if (revisions.binaryIds) for (const end of unmarked) end.type = BINARY
  else if (
    unmarked.length > 0 &&
    ends.some(({ type, index }) => type.kind === 'binary' || binary.has(index))
  )
    throw readAgain(input, 0, { binaryIds: true })
  const inHex = ends.filter(({ type }) => type.kind === 'binary')
  if (inHex.length === 1 && !options.bipartite) {
    throw malformedFile(
      input,
      say`the column ${quoted(inHex[0].name)} is binary and the other end is not, so their ids cannot be compared. Give both one type, choose other columns with ${option('columns')}, or pass ${option('bipartite', true)}.`,
    )
  }
}

/** Also finds the room that each column needs, and the groups of which `filter` keeps nothing. */
function locateGroups<C extends Chunk>(
  input: Input,
  table: Table<C>,
  columns: ReadColumn[],
  filter: Filter | undefined,
  memoryBytes: number,
) {
  const groups: ColumnarLayout<C>['groups'] = []
  const collect = groupCollector()
  let [firstRow, count] = [0, 0]
  const needs = () => baselineMemory(1) + ++count * columns.length * table.chunkBytes
  for (const { rows, chunk: chunkOf, statistics } of table.groups()) {
    const chunks = columns.map((column) => {
      try {
        const chunk = chunkOf(column.index, rows)
        column.room = Math.max(column.room, chunk.room)
        return chunk
      } catch (error) {
        throw faultOf(error, input, column.name)
      }
    })
    const known = filter && statistics?.(filter.columns.map(({ index }) => index))
    const isOut = !!filter && !!known && isRuledOut(filter, columns, rows, known)
    if (needs() <= memoryBytes) groups.push({ firstRow, rows, chunks, isRuledOut: isOut })
    firstRow += rows
    collect(groups.length)
  }
  if (groups.length < count)
    requireMemory(`Listing the groups of rows in ${input.name}`, 2 * needs(), memoryBytes)
  return groups
}

export function columnRecords<C extends Chunk>(
  decoder: Decoder<C>,
  context: PlanContext,
): Promise<Records> {
  return withTable(decoder, context, (input, table, { binary, failures }) => {
    const columns = table.columns.map((column, index) => {
      const failure = failures.get(index)
      if (failure?.isDamage) throw faultOf(failure, input, column.name)
      if (failure)
        context.warn(
          `${input.name}: the column ${quoted(column.name)} ${failure.message}, and was left empty.`,
        )
      return failure ? undefined : binary.has(index) ? { ...column, type: BINARY } : column
    })
    const reopen = (file: File) => decoder.openTable(input, file, { ...context, warn() {} })
    return {
      names: table.columns.map(({ name }) => name),
      areText: table.columns.map(({ type }) => ['text', 'bytes', 'binary'].includes(type.kind)),
      batches: {
        [Symbol.iterator]: () =>
          eachBatch(input, reopen, decoder.openColumn, columns, context.memoryBytes),
      },
    }
  })
}
