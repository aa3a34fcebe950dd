// Decides which columns of a table are the source, the target and the weight.

import { UsageError } from '@graphmill/runtime'
import { type Message, option, quoted, say } from '@graphmill/runtime/internal'
import type { PlanContext } from '../contract/plan.js'
import { malformed } from '../files/faults.js'
import { commonest, isNumeric } from '../text/numbers.js'
import { normalised, rolesIn } from './column-names.js'
import { columnNumber } from './header.js'
import type { Sample } from './sample.js'

export const NO_COLUMN = -1

export interface Columns {
  source: number
  target: number
  weight: number
  /** Gephi's column that says whether each edge is directed. */
  type: number
  /** The header, lined up with the data. */
  names?: string[]
}

/** Whether an edge goes both ways, by the value in its `Type` column. */
export const EDGE_TYPES: Record<string, boolean | undefined> = Object.assign(Object.create(null), {
  '': false,
  directed: false,
  undirected: true,
  mutual: true,
})

export function chooseColumns(sample: Sample, context: PlanContext): Columns {
  const { options, warn } = context
  const { names } = sample
  const data = sample.rows.map((fields) => ({ fields, width: fields.findLastIndex(Boolean) + 1 }))
  const fault = (message: Message) => malformed(sample.input, sample.offset, message)
  const listed = () => (names ?? []).slice(0, 20).map(quoted).join(', ')
  const only = (found: number[]) => {
    if (found.length < 2) return found[0] ?? NO_COLUMN
    throw fault(
      say`columns ${found.map((c) => c + 1).join(' and ')} have the same name. Choose by number with ${option('columns')}.`,
    )
  }
  const roles = rolesIn(names ?? [])
  // One value about direction is enough: the others are then faults, not labels to pass over.
  const isEdgeType = (column: number) => {
    const values = data.map((row) => (row.fields[column] ?? '').toLowerCase())
    return (
      values.some((value) => /^\W*(un)?directed\W*$/.test(value.normalize('NFKC'))) ||
      (values.every((value) => value in EDGE_TYPES) && (data.length === 0 || values.some(Boolean)))
    )
  }
  const type = roles.type.find(isEdgeType) ?? NO_COLUMN

  if (options.columns) {
    const [source, target, weight = NO_COLUMN] = options.columns.map((column) => {
      const number = columnNumber(column)
      if (number !== undefined && number < 1)
        throw new UsageError(say`${option('columns')} counts from 1.`)
      if (number !== undefined) return number - 1
      if (!names)
        throw fault(
          say`there is no header to find the column ${quoted(`${column}`)} in. Give column numbers to ${option('columns')}.`,
        )
      const named = (same: (name: string) => boolean) =>
        [...names.keys()].filter((i) => same(names[i]))
      const exact = named((name) => name === column)
      const found = only(
        exact.length > 0 ? exact : named((name) => normalised(name) === normalised(`${column}`)),
      )
      if (found !== NO_COLUMN) return found
      throw fault(
        say`there is no column ${quoted(`${column}`)}. Give ${option('columns')} one of ${listed()}.`,
      )
    })
    if (source === target)
      throw new UsageError(say`${option('columns')} names the same column as source and target.`)
    return { source, target, weight, type, names }
  }

  if (!names) {
    const width = Math.max(0, ...data.map((row) => row.width))
    // One long row among short ones is the faulty one, and must be the one that the error names.
    const hasWeights =
      commonest(data.map((row) => row.fields.length)) > 2 &&
      data.some((row) => isNumeric(row.fields[2] ?? ''))
    if (width > 2 && !sample.hasAttributes && !(hasWeights && width === 3)) {
      const ignored = hasWeights
        ? 'Columns after the third were ignored.'
        : 'The third column is not numeric, so only the first two were read.'
      warn(say`${ignored} Pass ${option('columns')} SOURCE,TARGET[,WEIGHT] to choose others.`)
    }
    return { source: 0, target: 1, weight: hasWeights ? 2 : NO_COLUMN, type }
  }

  let [source, target] = [only(roles.source), only(roles.target)]
  const weight = only(roles.weight)
  if (source === NO_COLUMN || target === NO_COLUMN) {
    // Passes over a row number, as pandas, R and databases put one first.
    const isRowNumber = (column: number) =>
      column === 0 &&
      names.length > 2 &&
      /^(id|index|edgeid|)$/.test(normalised(names[0])) &&
      countsUp(sample.rows)
    const free = [...names.keys()].filter(
      (column) => column !== weight && column !== type && !isRowNumber(column),
    )
    if (
      free.length < 2 ||
      ![NO_COLUMN, free[0]].includes(source) ||
      ![NO_COLUMN, free[1]].includes(target)
    ) {
      throw fault(
        say`the header does not show which two columns are the ends of an edge. Pass ${option('columns', ['SOURCE', 'TARGET'])} with two of ${listed()}.`,
      )
    }
    ;[source, target] = free
    if (free.length > 2)
      warn(
        say`Edges run from ${quoted(names[source])} to ${quoted(names[target])}. Pass ${option('columns')} SOURCE,TARGET[,WEIGHT] to choose others.`,
      )
  }
  const spare = names.findIndex(
    (name, column) =>
      name &&
      column > Math.max(source, target) &&
      data.length > 0 &&
      data.every((row) => isNumeric(row.fields[column] ?? '')),
  )
  if (weight === NO_COLUMN && spare >= 0) {
    warn(
      say`The column ${quoted(names[spare])} was not taken as a weight. Pass ${option('columns', [source + 1, target + 1, spare + 1])} to use it.`,
    )
  }
  return { source, target, weight, type, names }
}

export function countsUp(rows: string[][]): boolean {
  return rows.every(([first], i) => Number(first) === Number(rows[0][0]) + i)
}
