// Chooses the columns of a table in JSON from a sample of its records.

import { KIB, option, quoted, say } from '@graphmill/runtime/internal'
import { MAX_LINE_BYTES } from '../../base/limits.js'
import { indexOfName } from '../../condition/filter.js'
import { columnsIn, parseCondition } from '../../condition/syntax.js'
import type { Records } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../../contract/plan.js'
import { FaultError, malformed, malformedFile, placeOf } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { isIdName } from '../../table/column-names.js'
import { NO_COLUMN } from '../../table/columns.js'
import { chooseEdgeRules, planByRules } from '../../table/edge-rules.js'
import { namesBothEnds } from '../../table/named-pairs.js'
import { SAMPLE_ROWS, type Sample } from '../../table/sample.js'
import { filterFor } from '../../table/where.js'
import { lineStartFrom } from '../../text/pieces.js'
import { unwrapped } from '../common/json-record.js'
import { isSurestWeight, type JsonTableLayout, lateMark, shownName } from './read.js'
import { isOneArray, RecordCursor } from './records.js'

const SAMPLE_BYTES = 512 * KIB
const BATCH_BYTES = 64 * KIB

interface JsonSample {
  names: string[]
  rows: string[][]
  /** Which of their values are strings. */
  strings: boolean[][]
  /** Of the first record. */
  items: number
  secondOffset: number
  /** Records of the type `node` were left out, as Neo4j's APOC writes them among the edges. */
  hasNodes: boolean
  isWhole: boolean
}

function takeSample(input: Input, isArray: boolean, hasNodes?: boolean): JsonSample {
  const cursor = new RecordCursor(input, isArray)
  const rows: (string | undefined)[][] = []
  const strings: Uint8Array[] = []
  const used = new Set<number>()
  const sample = { items: -1, secondOffset: input.end, hasNodes: hasNodes ?? false, isWhole: false }
  while (rows.length < SAMPLE_ROWS && cursor.tokens.offset < input.start + SAMPLE_BYTES) {
    sample.isWhole = !cursor.next()
    if (sample.isWhole) break
    const columns = [...cursor.present.subarray(0, cursor.count)]
    const names = columns.map((column) => cursor.names[column])
    if (hasNodes !== false && names.includes('type') && names.includes('id')) {
      const type = cursor.text(cursor.find('type'))
      const isNode = type === 'node' && !namesBothEnds(names)
      sample.hasNodes ||= isNode || (type === 'relationship' && names.includes('start.id'))
      if (isNode) continue
    }
    if (rows.length === 0)
      [sample.items, sample.secondOffset] = [cursor.items, cursor.tokens.offset]
    for (const column of columns) used.add(column)
    strings.push(cursor.isQuoted.slice(0, cursor.names.length))
    rows.push(
      cursor.names.map((_, column) => (cursor.has[column] ? cursor.text(column) : undefined)),
    )
  }
  const columns = [...used]
  // An edge without a weight weighs 1, so that is no gap in the column.
  const absent = cursor.names.map((name) => (isSurestWeight(name) ? '1' : ''))
  return {
    ...sample,
    strings: strings.map((row) => columns.map((column) => row[column] === 1)),
    names: columns.map((column) => cursor.names[column]),
    rows: rows.map((row) => columns.map((column) => row[column] ?? absent[column])),
  }
}

/** Nodes come first, and may be many. */
function sampleOfEdges(input: Input, isArray: boolean): JsonSample {
  const sample = takeSample(input, isArray)
  if (!sample.hasNodes || sample.rows.length > 0) return sample
  try {
    const start = lineStartFrom(input, input.end - SAMPLE_BYTES / 2)
    const last = sample.isWhole || isArray ? sample : takeSample({ ...input, start }, false, true)
    if (last.rows.length > 0) return { ...last, isWhole: false }
  } catch (error) {
    // Records span lines, or are damaged, which the reading will find.
    if (!(error instanceof FaultError)) throw error
  }
  return { ...sample, names: ['start.id', 'end.id'] }
}

/** The names by which columns are chosen, or none if the records are plain arrays. */
function headerOf({ names, items }: JsonSample): string[] | undefined {
  if (items < 0) return names
  if (names.every((name) => /^\d+$/.test(name))) return undefined
  return ['source', 'target', ...names.slice(2).map(shownName)].slice(0, names.length)
}

/** A weight may first turn up below the sample. Returns its name if it was added. */
function addLateWeight(sample: JsonSample, { options, revisions }: PlanContext) {
  const name = options.columns?.[2] ?? revisions.weightName
  if (typeof name !== 'string' || /^\d+$/.test(name) || sample.isWhole) return undefined
  const isSame = (other: string) =>
    [other, unwrapped(other)].some((each) => each.toLowerCase() === name.toLowerCase())
  if (sample.names.some(isSame) || (sample.items >= 0 && options.columns)) return undefined
  sample.names.push(name)
  for (const row of sample.rows) row.push('1')
  return name
}

/**
 * The names by which a condition knows the columns: one within a wrapper such as `properties` may go
 * without that. `late` are those that it names beyond them.
 */
function namesForCondition(header: string[], isWeighted: boolean, where?: string) {
  const named = where === undefined ? [] : columnsIn(parseCondition(where, 'where'))
  const isKnown = (name: string) =>
    indexOfName(header, name) >= 0 ||
    /^(source|target|column\d+)$/i.test(name) ||
    (isWeighted && /^weight$/i.test(name))
  const others = [...new Set(named.map(({ text }) => text))].filter((name) => !isKnown(name))
  const known = header.map((name) =>
    indexOfName(others, unwrapped(name)) < 0 ? name : unwrapped(name),
  )
  return { known, late: others.filter((name) => indexOfName(known, name) < 0) }
}

export async function planJsonTable(
  context: PlanContext,
  reader: Reader<JsonTableLayout>,
): Promise<Plan> {
  const { options, revisions, warn } = context
  let input = await context.text()
  const isArray = isOneArray(input)
  const kind = isArray ? 'JSON records' : 'JSON Lines'
  const found = sampleOfEdges(input, isArray)
  if (found.isWhole && found.rows.length === 0 && !found.hasNodes)
    found.names = ['source', 'target']
  const lateWeight = addLateWeight(found, context)
  const sample: Sample = {
    input,
    names: headerOf(found),
    rows: found.rows,
    isQuoted: (row, column) => found.strings[row + Number(hasHeader)][column] === true,
  }
  const hasHeader: boolean = !sample.names && (options.header ?? namesBothEnds(found.rows[0] ?? []))
  if (hasHeader) sample.names = sample.rows.shift()
  else if (!sample.names && found.items < 2 && !options.columns)
    throw malformedFile(input, 'the first record has fewer than two items, so it is no edge.')

  const rules = chooseEdgeRules(sample, { ...context, options: { ...options, where: undefined } })
  const { source, target, weight } = rules.columns
  const { names } = found
  if (Math.max(source, target, weight) >= names.length) {
    throw malformedFile(
      input,
      say`the records have only ${names.length} columns. Choose among them with ${option('columns')}.`,
    )
  }
  if (hasHeader && !isArray) input = { ...input, start: found.secondOffset }
  const columnOf = (name: string) =>
    names.includes(name) ? names.indexOf(name) : names.push(name) - 1
  const { known, late } = namesForCondition(sample.names ?? [], weight !== NO_COLUMN, options.where)
  // Any record may be the first to have a key, so a misspelt one shows only at the end.
  const lateKeys = found.isWhole || found.items >= 0 ? [] : late
  const lateColumns = lateKeys.map(columnOf)
  const filterWith = (keys: string[]) =>
    filterFor({ ...sample, names: sample.names && [...known, ...keys] }, rules.columns, context)
  rules.filter = filterWith(lateKeys)
  if (found.hasNodes && options.bipartite)
    throw malformedFile(
      input,
      say`its nodes have no sides, so ${option('bipartite')} does not apply.`,
    )
  const isSettled = options.columns || (weight !== NO_COLUMN && isSurestWeight(names[weight]))
  const isOpen = weight === NO_COLUMN && revisions.weightName === undefined
  const layout: JsonTableLayout = {
    rules,
    names,
    lateColumns,
    isArray,
    skipsFirst: hasHeader && isArray,
    isSerial: isArray || revisions.serial === true,
    items: found.items >= 0 && !options.columns ? found.items : undefined,
    // An end `start.id` is a node's `id`.
    nodes: found.hasNodes
      ? { type: columnOf('type'), id: columnOf(/\.(.+)/.exec(names[source])?.[1] ?? 'id') }
      : undefined,
    listsAreIds: options.listSeparator === 'none',
    lateWeights: isSettled ? 'none' : isOpen ? 'any' : 'surest',
  }

  const plan = planByRules(kind, rules, sample, context)
  return {
    ...plan,
    parts: [partOf(reader, input, layout)],
    review(findings) {
      plan.review?.(findings)
      const { firstSeen } = findings.tallies[0]
      const { weighted, unweighted, direction } = firstSeen
      // This refuses a key that no record had.
      filterWith(lateKeys.filter((_, index) => lateMark(lateColumns[index]) in firstSeen))
      if (lateWeight !== undefined && weighted === undefined) {
        throw malformedFile(
          input,
          say`no record has ${quoted(lateWeight)}. Give ${option('columns')} one of ${names.slice(0, -1).slice(0, 20).map(quoted).join(', ')}.`,
        )
      }
      if (unweighted !== undefined)
        warn(
          `${placeOf(input, unweighted)} has no ${quoted(names[weight])}. Such edges got the weight 1.`,
        )
      const statesDirection =
        direction !== undefined || names.some((name) => /^(un)?directed$/.test(name))
      if (statesDirection && options.directed === undefined && rules.directed) {
        warn(
          say`Records of ${input.name} state their own direction, but all edges were read as directed. Pass ${option('directed', false)} to make them all undirected.`,
        )
      }
    },
  }
}

/** The columns are those of the first records. */
export async function jsonRecords({ text, warn }: PlanContext): Promise<Records> {
  const input = await text()
  const isArray = isOneArray(input)
  const { names, items, rows } = takeSample(input, isArray, false)
  const cursor = new RecordCursor(input, isArray, names)
  cursor.room.fill(MAX_LINE_BYTES + 1, 0, names.length)
  const hasHeader = items >= 0 && rows[0].some(isIdName)
  function* batches(): Generator<string[][]> {
    if (hasHeader) cursor.next()
    for (let hasMore = true; hasMore; ) {
      const batch: string[][] = []
      const end = cursor.tokens.offset + BATCH_BYTES
      while (hasMore && batch.length < SAMPLE_ROWS && cursor.tokens.offset < end) {
        hasMore = cursor.next()
        if (hasMore) batch.push(names.map((_, column) => cursor.text(column)))
        if (cursor.tokens.hasZero && batch.at(-1)?.some((value) => value.includes('\0')))
          throw malformed(
            input,
            cursor.offset,
            'a value has a zero or half a character. Correct it.',
          )
      }
      yield batch
    }
    const late = cursor.names[names.length]
    if (late !== undefined)
      warn(`${quoted(late)} is in none of the first records of ${input.name}, so it was left out.`)
  }
  return { names: hasHeader ? rows[0] : names, batches: batches() }
}
