// How the rows of any table become edges: text, Parquet, Arrow and JSON Lines alike.

import { option, printable, say } from '@graphmill/runtime/internal'
import type { Filter } from '../condition/filter.js'
import type { Plan, PlanContext } from '../contract/plan.js'
import type { DecimalMark } from '../text/numbers.js'
import { type Columns, chooseColumns, EDGE_TYPES, NO_COLUMN } from './columns.js'
import { chooseIdRules, type IdRules, reviewIds } from './id-rules.js'
import { itemsOf } from './lists.js'
import type { Sample } from './sample.js'
import { filterFor } from './where.js'

/** Plain data. */
export interface EdgeRules {
  columns: Columns
  /** Absent if every field is the id that it spells. */
  ids?: IdRules
  /** Which rows to keep. */
  filter?: Filter
  directed: boolean
  /** The `Type` column chose the direction, so a row that contradicts it overturns the plan. */
  directionIsAssumed: boolean
  /** An edge whose `Type` is empty is undirected. */
  untypedGoBothWays?: boolean
  weighted: boolean
  /** Absent while all weights are in plain notation. */
  decimal?: DecimalMark
}

/** In the attributes that NetworkX writes. */
export const DICT_WEIGHT = /['"]weight['"]: ?(?:np\.\w+\()?['"]?([^,)}'"]*)/

/** `stated` is whether the file says that it is directed. */
export function chooseEdgeRules(sample: Sample, context: PlanContext, stated = true): EdgeRules {
  const { options, revisions, warn } = context
  const columns = chooseColumns(sample, context)
  const types = sample.rows.map((row) => EDGE_TYPES[row[columns.type]?.toLowerCase() ?? ''])
  const typedUndirected =
    columns.type !== NO_COLUMN && types.length > 0 && types.every(Boolean) && !revisions.oneWay
  const directed = options.directed ?? (stated && !typedUndirected && !columns.isUndirected)
  if (directed && options.directed === undefined && (types.includes(true) || revisions.oneWay)) {
    warn(
      say`The Type column mixes directed and undirected edges, so each undirected one became a pair of directed edges. Pass ${option('directed', false)} to make them all undirected.`,
    )
  }
  const hasWeight = (row: string[]) => DICT_WEIGHT.test(row[columns.weight] ?? '')
  return {
    columns,
    filter: filterFor(sample, columns, context),
    ids: chooseIdRules(sample, [columns.source, columns.target], context),
    directed,
    directionIsAssumed: options.directed === undefined && typedUndirected,
    weighted: columns.weightIsInDict
      ? (revisions.weighted ?? sample.rows.some(hasWeight))
      : columns.weight !== NO_COLUMN,
    decimal: options.decimal,
  }
}

/** Whether each row is one edge, with nothing to it but two ends and perhaps a number. */
export const isOneEdgeEach = ({ columns }: EdgeRules) =>
  columns.type === NO_COLUMN && !columns.list && !columns.weightIsInDict

/** Whether typed values, in which text is always text, may bypass `EdgeRows`. */
export const isPlain = (rules: EdgeRules) =>
  isOneEdgeEach(rules) && !rules.filter && !rules.ids?.areWhole && !rules.ids?.isAsked

/** The columns that `EdgeRows` looks at. */
export function columnsRead({ columns, filter }: EdgeRules): number[] {
  const { source, target, weight, type } = columns
  const all = [source, target, weight, type, ...(filter?.columns.map(({ index }) => index) ?? [])]
  return [...new Set(all)].filter((column) => column !== NO_COLUMN)
}

/** All of a table's plan but its parts, of which the table must be the first. `kind` is such as "CSV". */
export function planByRules(
  kind: string,
  rules: EdgeRules,
  { input, rows }: Sample,
  context: PlanContext,
): Omit<Plan, 'parts'> {
  const { columns, directed, weighted, decimal } = rules
  const { source, target, list, idGroups } = columns
  const nameOf = (column: number) => printable(columns.names?.[column] || `${column + 1}`)
  const weights = weighted
    ? `, weights in ${nameOf(columns.weight)}${decimal === 'comma' ? ' with decimal commas' : ''}`
    : ''
  const idsIn = (row: string[], column: number) =>
    column === list?.column ? itemsOf(row[column] ?? '', list.separator) : (row[column] ?? '')
  return {
    description: `${kind} (columns ${nameOf(source)} → ${nameOf(target)}${weights})`,
    directed,
    weighted,
    bipartite: idGroups && true,
    sideNames: idGroups,
    filtersRows: rules.filter !== undefined,
    table: {
      names: columns.names,
      filter: rules.filter,
      chosen: [source, target, ...(weighted ? [columns.weight] : [])],
    },
    ends: rows.flatMap((row) => [idsIn(row, source), idsIn(row, target)].flat()),
    review: (found) => reviewIds(input, found, context),
  }
}
