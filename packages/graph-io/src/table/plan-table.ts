import { type Message, option, quoted, say } from '@graphmill/runtime/internal'
import { COMMA, TAB } from '../base/bytes.js'
import { type Plan, type PlanContext, partOf } from '../contract/plan.js'
import { placeOf } from '../files/faults.js'
import type { Input } from '../files/input.js'
import { commonest, isInteger } from '../text/numbers.js'
import type { Columns } from './columns.js'
import { findDecimalMark, warnOfDoubtfulPoints } from './decimal-mark.js'
import { chooseDialect, delimiterName, type TablePreview } from './dialect.js'
import { chooseEdgeRules, planByRules } from './edge-rules.js'
import { edgeTableReader } from './edge-table.js'
import { findTop, type TableTop } from './header.js'
import type { EdgeTableLayout } from './layout.js'
import { BLANKS, type Dialect } from './rows.js'
import type { Sample } from './sample.js'

export interface TableHints {
  /** What the file says of itself; the user's option comes first. */
  directed?: boolean
  /** The delimiter that the format's name suggests. */
  delimiter?: number
  /** The format says that a row starts with the two ends. */
  startsWithEnds?: boolean
}

export interface TablePlan extends Plan {
  data: Input
  layout: EdgeTableLayout
}

/** Plans any file with one edge to a row. */
export function planTable(input: Input, context: PlanContext, hints: TableHints = {}): TablePlan {
  const { options, revisions, warn } = context
  const preview = chooseDialect(input, context, hints.delimiter)
  const { dialect } = preview
  const top = findTop(preview, context)
  const sample = sampleOf(preview, top, hints)
  const rules = chooseEdgeRules(sample, context, hints.directed)
  // The threads pass over a comment like any other.
  const header = sample.namesAreComment ? undefined : top.header
  const columns = { ...rules.columns, names: header && rules.columns.names }
  const data = { ...preview.input, start: top.dataOffset }

  let { decimal } = options
  const weight = rules.weighted && !columns.weightIsInDict ? columns.weight : undefined
  if (weight !== undefined && !decimal && revisions.localNumbers)
    decimal = findDecimalMark(data, dialect, weight, context)
  if (weight !== undefined && !decimal)
    warnOfDoubtfulPoints('The weight', top.data, weight, dialect, context)
  for (const column of rules.filter?.columns ?? []) {
    column.decimal ??= decimal
    if (!column.decimal && column.index !== weight)
      warnOfDoubtfulPoints(`In ${quoted(column.name)},`, top.data, column.index, dialect, context)
  }
  const limits = widthLimits(preview, top, columns, options.columns !== undefined)
  const layout: EdgeTableLayout = {
    ...rules,
    columns,
    dialect,
    ...limits,
    decimal,
    lookalikes: options.comments === undefined ? lookalikeRule(preview, top, columns) : 'comment',
    idsAreWords: sample.rows.every(
      (row) => row.length < limits.minWidth || !/ /.test(row[columns.source] + row[columns.target]),
    ),
    headerIsQuoted: header && header.isQuoted[0] === 1,
  }
  const plan = planByRules(kindOf(dialect), { ...rules, decimal }, sample, context)
  return {
    ...plan,
    parts: [partOf(edgeTableReader, data, layout)],
    data,
    layout,
    review(found) {
      plan.review?.(found)
      for (const [oddity, offset] of Object.entries(found.tallies[0].firstSeen)) {
        const remark = remarkOn(oddity, layout)
        if (remark) warn(say`${placeOf(data, offset)} ${remark}`)
      }
    },
  }
}

/** What to say of a line at which the reader met something odd. */
function remarkOn(oddity: string, { lookalikes, dialect }: EdgeTableLayout): Message | undefined {
  const [taken, remedy] =
    lookalikes === 'edge'
      ? ['edges', say`${option('comments')} '${dialect.comments}' to skip them`]
      : ['comments', say`${option('comments', 'none')} to read them`]
  return {
    repeatedHeader: 'repeats the header, as in files joined together. Such rows were skipped.',
    lookalike: say`starts like a comment but has the fields of an edge. Such lines were taken as ${taken}; pass ${remedy}.`,
    blanks: 'has spaces where the other lines have tabs. Such lines were split at the spaces.',
    strayQuote: say`has a quote that does not close on its line. Such quotes were kept as text; pass ${option('quotes', true)} if they enclose several lines.`,
    rowsInQuotes: say`has a field in quotes that runs over lines which look like rows. It was read as one field; pass ${option('quotes', false)} if they are rows.`,
  }[oddity]
}

/** A row of another width is the usual sign of an unquoted delimiter or of a file cut short. */
function widthLimits(
  { dialect, tightRows }: TablePreview,
  top: TableTop,
  columns: Columns,
  chosen: boolean,
) {
  const needed = Math.max(columns.source, columns.target, columns.weight) + 1
  const rows = top.data.length > 0 ? top.data : tightRows
  const usual = Math.max(
    needed,
    columns.names?.length ?? commonest(rows.map((row) => row.fields.length)),
  )
  if (dialect.braces) return { minWidth: 2, maxWidth: 3 }
  if (dialect.delimiter === BLANKS) {
    return chosen ? { minWidth: needed, maxWidth: Infinity } : { minWidth: usual, maxWidth: usual }
  }
  if (chosen && !columns.names) return { minWidth: needed, maxWidth: Infinity }
  // Without a header, a column that is empty throughout the preview was not judged, so it must stay empty.
  const filled = Math.max(needed, ...rows.map((row) => row.width))
  return { minWidth: needed, maxWidth: columns.names ? usual : Math.min(usual, filled) }
}

/** Among text ids, `#tag` may be one. CSV has no comments of its own; blank-separated lists do. */
function lookalikeRule(
  { dialect }: TablePreview,
  { data }: TableTop,
  { source }: Columns,
): EdgeTableLayout['lookalikes'] {
  if (data.length > 0 && data.every((row) => isInteger(row.fields[source] ?? '')) && source === 0)
    return 'comment'
  return dialect.delimiter === BLANKS ? 'noticed' : 'edge'
}

function kindOf({ delimiter }: Dialect): string {
  return (
    { [BLANKS]: 'an edge list', [COMMA]: 'CSV', [TAB]: 'TSV' }[delimiter] ??
    `${delimiterName(delimiter)}-separated values`
  )
}

function sampleOf({ input }: TablePreview, top: TableTop, hints: TableHints): Sample {
  const { header, names, data } = top
  return {
    input,
    names,
    rows: data.map((row) => row.fields),
    offset: header?.offset,
    namesAreComment: header?.marker === 'loose',
    startsWithEnds: hints.startsWithEnds,
    isQuoted: (row, column) => data[row].isQuoted[column] === 1,
  }
}
