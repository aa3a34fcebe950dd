// How the rows of any table become edges: text, Parquet, Arrow and JSON Lines alike.

import { option, printable, say } from '@graphmill/runtime/internal'
import type { Plan, PlanContext } from '../contract/plan.js'
import type { DecimalMark } from '../text/numbers.js'
import { type Columns, chooseColumns, EDGE_TYPES, NO_COLUMN } from './columns.js'
import type { Sample } from './sample.js'

/** Plain data. */
export interface EdgeRules {
  columns: Columns
  directed: boolean
  /** The `Type` column chose the direction, so a row that contradicts it overturns the plan. */
  directionIsAssumed: boolean
  /** An edge whose `Type` is empty is undirected. */
  untypedGoBothWays?: boolean
  weighted: boolean
  /** Absent while all weights are in plain notation. */
  decimal?: DecimalMark
}

/** `stated` is whether the file says that it is directed. */
export function chooseEdgeRules(sample: Sample, context: PlanContext, stated = true): EdgeRules {
  const { options, revisions, warn } = context
  const columns = chooseColumns(sample, context)
  const types = sample.rows.map((row) => EDGE_TYPES[row[columns.type]?.toLowerCase() ?? ''])
  const typedUndirected =
    columns.type !== NO_COLUMN && types.length > 0 && types.every(Boolean) && !revisions.oneWay
  const directed = options.directed ?? (typedUndirected ? false : stated)
  if (directed && options.directed === undefined && (types.includes(true) || revisions.oneWay)) {
    warn(
      say`The Type column mixes directed and undirected edges, so each undirected one became a pair of directed edges. Pass ${option('directed', false)} to make them all undirected.`,
    )
  }
  return {
    columns,
    directed,
    directionIsAssumed: options.directed === undefined && typedUndirected,
    weighted: columns.weight !== NO_COLUMN,
    decimal: options.decimal,
  }
}

/** Whether a row is just two ids and perhaps a weight, so that a fast path may bypass `EdgeRows`. */
export const isPlain = ({ columns }: EdgeRules) => columns.type === NO_COLUMN

/** All of a table's plan but its parts. `kind` is such as "CSV". */
export function planByRules(
  kind: string,
  rules: EdgeRules,
  { rows }: Sample,
  _context: PlanContext,
): Omit<Plan, 'parts'> {
  const { columns, directed, weighted, decimal } = rules
  const nameOf = (column: number) => printable(columns.names?.[column] || `${column + 1}`)
  const weights = weighted
    ? `, weights in ${nameOf(columns.weight)}${decimal === 'comma' ? ' with decimal commas' : ''}`
    : ''
  return {
    description: `${kind} (columns ${nameOf(columns.source)} → ${nameOf(columns.target)}${weights})`,
    directed,
    weighted,
    ends: rows.flatMap((row) => [row[columns.source] ?? '', row[columns.target] ?? '']),
  }
}
