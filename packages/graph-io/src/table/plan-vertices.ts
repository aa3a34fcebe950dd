// Finds the columns of a table of vertices, and which of them holds the ids.

import { option, plural, quoted, say } from '@graphmill/runtime/internal'
import { COMMA, PIPE, SEMICOLON, TAB } from '../base/bytes.js'
import { type Part, type Plan, type PlanContext, partOf } from '../contract/plan.js'
import { commentMarks } from '../contract/read-options.js'
import { FaultError, malformedFile, placeOf } from '../files/faults.js'
import type { Input } from '../files/input.js'
import { LIKELY_MARKS, SURE_MARKS } from '../text/missing.js'
import { commonest, isInteger } from '../text/numbers.js'
import { attributeColumns } from './attribute-names.js'
import {
  idGroupOf,
  isHeaderWord,
  isIdName,
  isRowNumberName,
  normalised,
  rolesIn,
  wordsOf,
} from './column-names.js'
import { columnNumber, findColumn, NO_COLUMN } from './columns.js'
import { warnOfDoubtfulPoints } from './decimal-mark.js'
import { previewTable, type TablePreview, TOP_ROWS } from './dialect.js'
import { firstRows } from './first-rows.js'
import { hasRowNames } from './header.js'
import { headerEvidence } from './header-evidence.js'
import { wholeId } from './id-rules.js'
import { BLANKS, Rows, WHOLE_LINE } from './rows.js'
import { vertexTableReader } from './vertex-table.js'

/** The search for the edges' ends goes on until a column has so many, or for so many rows. */
const [ENOUGH_ENDS, MOST_ROWS] = [200, 1_000_000]

const MARKS = [TAB, SEMICOLON, COMMA, PIPE]

/** As Neo4j's header has them after a name. */
const TYPE_SUFFIX = /(?<=.):(int|long|float|double|boolean|byte|short|char|string|date|datetime)$/i

export interface VertexListing extends Pick<Plan, 'bipartite' | 'sideNames' | 'ends'> {
  /** The format fixes the layout: ids first on each line, and no header. */
  plain?: boolean
  /** The file was written from records: it has tabs and a header, and its quotes are sound. */
  isWritten?: boolean
  /** For each column, whether the records declared it text. */
  areText?: boolean[]
}

/** Ids that the graph is known to have. */
interface Ends {
  sampled: Set<string>
  has(id: string): boolean
}

/** One way to split the lines, with its first row as a header. */
interface Split {
  preview: TablePreview
  names: string[]
}

export function planVertexTable(whole: Input, context: PlanContext, listing: VertexListing): Part {
  const { options, revisions } = context
  const { plain, isWritten } = listing
  const comments = isWritten ? '' : commentMarks(options)
  const input = plain || isWritten ? whole : belowTitles(whole, comments, context)
  function split(delimiter: number): Split {
    const preview = previewTable(input, {
      delimiter,
      comments,
      quotes: isWritten || options.quotes,
    })
    const [first, ...below] = preview.rows
    const names = first ? [...(hasRowNames(first, below) ? [''] : []), ...first.fields] : []
    return { preview, names }
  }
  const delimiters = plain ? [BLANKS] : isWritten ? [TAB] : [...MARKS, BLANKS]
  const all = delimiters.map(split)
  const splits = plain || isWritten ? all : [...all.filter(hasColumns), split(WHOLE_LINE)]
  const sampled = new Set(listing.ends?.map((id) => wholeId(id) ?? id))
  const ends = {
    sampled,
    has: (id: string) => sampled.has(id) || (id !== '' && !!options.isKnownId?.(id)),
  }
  const { chosen, id } = plain ? { chosen: all[0], id: 0 } : findIds(splits, ends, context)
  const { preview, names } = chosen
  const hasHeader = !plain && (isWritten || isHeader(chosen, id, ends, context))
  const rows = preview.rows.slice(Number(hasHeader))
  const data = { ...input, start: hasHeader ? preview.rows[0].nextOffset : input.start }

  const side = hasHeader && listing.bipartite ? (rolesIn(names).side[0] ?? NO_COLUMN) : NO_COLUMN
  const namedSide = hasHeader ? (listing.sideNames?.indexOf(idGroupOf(names[id]) ?? '') ?? -1) : -1
  if (listing.bipartite && side === NO_COLUMN && namedSide < 0) {
    throw malformedFile(
      input,
      'the vertices of a bipartite graph need a header with the columns id and side, where side is left or right.',
    )
  }
  const hasIntegers = rows.some((row) => isInteger(row.fields[id] ?? ''))
  const areWhole = revisions.wholeIds === true
  const asked =
    options.missing === 'none' ? [] : options.missing === undefined ? undefined : [options.missing]
  const missing = asked ?? [...SURE_MARKS, ...(areWhole ? LIKELY_MARKS : [])]
  const isAttribute = (name: string, column: number) =>
    !plain &&
    column !== id &&
    column !== side &&
    // A column with no name numbers the rows, or follows a delimiter at the end of each.
    !(hasHeader && /^(|Unnamed: \d+|__index_level_\d+__|:IGNORE)$/.test(name))
  const kept = names.map((name, column) =>
    isAttribute(name, column) ? (hasHeader ? name.replace(TYPE_SUFFIX, '') : '') : undefined,
  )
  const quotesNames =
    rows.some(({ isQuoted }) => isQuoted.includes(1)) && !preview.rows[0].isQuoted.includes(0)
  const attributes = attributeColumns(kept, context.warn)
  for (const { name, column } of (!options.decimal && attributes) || [])
    warnOfDoubtfulPoints(`In ${quoted(name)},`, rows, column, preview.dialect, context)
  return partOf(vertexTableReader, data, {
    decimal: isWritten ? undefined : options.decimal,
    attributes: attributes?.map((each) => ({
      ...each,
      isText:
        listing.areText?.[each.column] ?? (hasHeader && /.:string$/i.test(names[each.column])),
    })),
    nulls: isWritten ? [] : (asked ?? [...SURE_MARKS, ...(quotesNames ? LIKELY_MARKS : [])]),
    isWritten,
    dialect: preview.dialect,
    id,
    side,
    usualSide: Math.max(0, namedSide),
    tagsAreIds: options.comments === undefined && !plain && !hasIntegers,
    ids: { areWhole, missing, isAsked: asked !== undefined, doubtful: [] },
  })
}

/** From the header on, if one that names the ids stands below a title or Excel's line `sep=`. */
function belowTitles(input: Input, comments: string, { options, warn }: PlanContext): Input {
  const { idColumn, quotes } = options
  const isId = (name: string) =>
    isCalledId(name) || (idColumn !== undefined && normalised(name) === normalised(`${idColumn}`))
  const previews = MARKS.map(
    (delimiter) => previewTable(input, { delimiter, comments, quotes }).rows,
  )
  const [first] = previews[0]
  if (first && /^sep=.?$/i.test(first.fields[0])) return { ...input, start: first.nextOffset }
  if (columnNumber(idColumn ?? '') || previews.some(([row]) => row?.fields.some(isId))) return input
  for (const rows of previews) {
    const header = rows
      .slice(0, TOP_ROWS)
      .findIndex(({ fields, width }) => width > 1 && fields.some(isId))
    // A row as full as the header is data, in which `id` may be a value.
    if (header < 1 || rows.slice(0, header).some(({ width }) => width >= rows[header].width))
      continue
    warn(
      `${placeOf(input, first.offset)}: ${plural(header, 'line')} above the header ${header > 1 ? 'were' : 'was'} skipped as a title.`,
    )
    return { ...input, start: rows[header].offset }
  }
  return input
}

function hasColumns({ preview: { rows, dialect }, names }: Split): boolean {
  if (names.length < 2) return false
  const below = rows.length > 1 ? rows.slice(1) : rows
  const isEven = commonest(below.map((row) => row.fields.length)) === names.length
  const startsWithNumbers = below.every((row) => isInteger(row.fields[0]))
  return isEven || startsWithNumbers || dialect.delimiter === TAB || names.some(isIdName)
}

const isCalledId = (name: string) => wordsOf(name).join() === 'id'

/** The column that the user names, else the one called `id`, else the one that holds the edges' ends. */
function findIds(splits: Split[], ends: Ends, { options, warn }: PlanContext) {
  const sampleOf = ({ preview: { input, rows }, names }: Split) => ({
    input,
    names,
    rows: rows.slice(1).map((row) => row.fields),
  })
  const { idColumn } = options
  if (idColumn !== undefined) {
    const number = columnNumber(idColumn)
    const has = ({ names }: Split) =>
      number
        ? names.length >= number
        : names.some((name) => normalised(name) === normalised(`${idColumn}`))
    const chosen = splits.find(has) ?? splits[0]
    return { chosen, id: findColumn(idColumn, sampleOf(chosen), 'idColumn') }
  }
  const withName = (test: (name: string) => boolean, among = splits) => {
    const chosen = among.find(({ names }) => names.some(test))
    return chosen && { chosen, id: chosen.names.findIndex(test) }
  }
  // Split at blanks, `team id,name` has a column called `id,name`, and `team id` one called `id`.
  const called =
    withName(isCalledId, splits.slice(0, 1)) ??
    (splits.length === 1 && { chosen: splits[0], id: 0 })
  if (
    called &&
    (splits.length > 1 ||
      called.chosen.names.length <= 1 ||
      isCalledId(called.chosen.names[called.id]))
  )
    return called

  const found = countEnds(splits, ends)
  const [best] = found
  if (best) {
    const cells = (id: number) =>
      best.chosen.preview.rows
        .slice(1)
        .map((row) => row.fields[id])
        .join()
    const rival = found.find(
      ({ chosen, id, score }) =>
        chosen === best.chosen && score === best.score && cells(id) !== cells(best.id),
    )
    if (rival) {
      const [taken, other] = [best, rival].map(({ id }) => id + 1)
      warn(
        say`Columns ${taken} and ${other} of ${best.chosen.preview.input.name} both hold the edges' ends; ${taken} was taken. Pass ${option('idColumn', other)} for the other.`,
      )
    }
    return best
  }

  const named = withName(isIdName)
  if (named) return named
  const [first] = splits
  const { rows, dialect, input } = first.preview
  const below = rows.length > 1 ? rows.slice(1) : rows
  if (
    splits.length === 1 ||
    dialect.delimiter === TAB ||
    below.every((row) => isInteger(row.fields[0]))
  )
    return { chosen: first, id: 0 }
  // Names have blanks in them, and some have commas.
  const mark = String.fromCharCode(dialect.delimiter)
  const whole = splits[splits.length - 1]
  const isLikeName = whole.preview.rows.every(({ fields }) => fields[0].includes(`${mark} `))
  if (
    dialect.delimiter === BLANKS ||
    isLikeName ||
    [...ends.sampled].some((id) => id.includes(mark))
  )
    return { chosen: whole, id: 0 }
  throw malformedFile(
    input,
    say`no column is called id, and none holds the ends of the edges. Name the column of ids with ${option('idColumn')}. The table starts:${firstRows(sampleOf(first))}`,
  )
}

/** The columns in which any of the edges' ends turn up, the likeliest first. */
function countEnds(splits: Split[], ends: Ends) {
  const found: { chosen: Split; id: number; score: number }[] = []
  // The preview settles nearly every table, so it is tried in every way before one is read further.
  for (const mostRows of [1000, MOST_ROWS]) {
    for (const chosen of splits) {
      const hits = endsByColumn(chosen, ends, mostRows)
      for (const [id, { size }] of hits.entries()) {
        const cells = chosen.preview.rows.map((row) => row.fields[id])
        const name = chosen.names[id]
        const bonus = [new Set(cells).size === cells.length, isIdName(name), !isRowNumberName(name)]
        const score = size + bonus.reduce((sum, each, i) => sum + Number(each) / 2 ** (i + 1), 0)
        // A word of a name, or a small number, may be an end by chance.
        if (size > 0 && (bonus[0] || 2 * size >= (ends.sampled.size || cells.length)))
          found.push({ chosen, id, score })
      }
    }
    if (found.length > 0) break
  }
  return found.sort((a, b) => b.score - a.score)
}

function endsByColumn({ preview, names }: Split, ends: Ends, mostRows: number) {
  const hits = names.map(() => new Set<string>())
  const rows = new Rows(preview.input, preview.dialect)
  const enough = Math.min(ends.sampled.size, ENOUGH_ENDS)
  try {
    for (let count = 0; count < mostRows && rows.next(); count++) {
      for (const [column, seen] of hits.entries()) {
        const text = rows.text(column)
        const id = text.endsWith('.0') ? (wholeId(text) ?? text) : text
        if (ends.has(id)) seen.add(id)
      }
      if (count > 1000 && hits.some(({ size }) => size >= enough)) break
    }
  } catch (error) {
    if (!(error instanceof FaultError) || error.fault.revisions) throw error
  }
  return hits
}

function isHeader({ preview, names }: Split, id: number, ends: Ends, context: PlanContext) {
  const [first, ...below] = preview.rows
  const { idColumn } = context.options
  if (!first) return false
  const name = names[id] ?? ''
  const isAskedByName = idColumn !== undefined && columnNumber(idColumn) === undefined
  if (isAskedByName || names.length > first.fields.length || isCalledId(name)) return true
  if (ends.has(name)) return false
  if (names.some(isIdName) || /^(name|label)$/i.test(names[0]) || names[0] === '') return true
  const place = `${placeOf(preview.input, first.offset)}: ${quoted(name)}`
  const headsIntegers =
    !wholeId(name) && below.length > 0 && below.every((row) => wholeId(row.fields[id] ?? ''))
  const evidence = names.length > 1 ? headerEvidence(first, below) : undefined
  const isWord = isHeaderWord(name) && !below.some((row) => isHeaderWord(row.fields[id] ?? ''))
  if (names.length > 1 && (evidence === 'strong' || isWord)) return true
  if (headsIntegers || evidence || isWord) {
    context.warn(`${place} was taken as a header. Add a line "id" above it if it is a vertex.`)
    return true
  }
  if (
    names.length > 1 &&
    first.fields.every((field) => /^\D{3,}$/.test(field)) &&
    ends.sampled.size > 0
  ) {
    context.warn(
      say`${place} was taken as a vertex. Pass ${option('idColumn')} with that name if it heads the column.`,
    )
  }
  return false
}
