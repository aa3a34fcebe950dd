// What a condition can see of a table.

import { bindCondition, type Filter, indexOfName } from '../condition/filter.js'
import { columnsIn, parseCondition } from '../condition/syntax.js'
import type { PlanContext } from '../contract/plan.js'
import { isMissingMark, LIKELY_MARKS, SURE_MARKS } from '../text/missing.js'
import { commonest, parseLocalNumber } from '../text/numbers.js'
import { type Columns, NO_COLUMN } from './columns.js'
import { Profile } from './profile.js'
import type { Sample } from './sample.js'

/** Undefined if there is no condition, or if it is left to be applied to the weights alone. */
export function filterFor(
  sample: Sample,
  columns: Columns,
  { options, modelFilter }: PlanContext,
): Filter | undefined {
  if (options.where === undefined) return undefined
  const condition = parseCondition(options.where, 'where')
  const isWeight = (name: string) => name.toLowerCase() === 'weight'
  if (columns.weightIsInDict && columnsIn(condition).every(({ text }) => isWeight(text)))
    return undefined
  const width = sample.names?.length ?? commonest(sample.rows.map((row) => row.length))
  const names = Array.from(
    { length: width },
    (_, column) => sample.names?.[column] || `column${column + 1}`,
  )
  const moved = modelFilter?.columns.map((column) =>
    names[column.index] === column.name ? column : { ...column, index: names.indexOf(column.name) },
  )
  if (modelFilter && moved?.every(({ index }) => index >= 0))
    return { ...modelFilter, columns: moved }
  const weight = columns.weightIsInDict ? NO_COLUMN : columns.weight

  function indexOf(name: string): number {
    if (isWeight(name) && weight !== NO_COLUMN) return weight
    // Neo4j's header has a type after each name.
    const found = [names, names.map((each) => each.replace(/(?<=.):\w+$/, ''))]
      .map((among) => indexOfName(among, name))
      .find((index) => index >= 0)
    const number = Number(/^column(\d+)$/i.exec(name)?.[1])
    const isThere = number >= 1 && (number <= width || sample.rows.length === 0)
    const end = [columns.source, columns.target][indexOfName(['source', 'target'], name)]
    return found ?? (isThere ? number - 1 : end) ?? NO_COLUMN
  }

  return bindCondition(condition, {
    owner: sample.input.name,
    names: [...new Set([...names, ...(weight === NO_COLUMN ? [] : ['weight'])])],
    find(name) {
      const index = indexOf(name)
      if (index === NO_COLUMN) return undefined
      const cells = sample.rows.map((row) => row[index] ?? '')
      const { kind, values } = new Profile(index, name, cells)
      const isQuoted = (cell: string, row: number) =>
        cell === '' || isMissingMark(cell) || sample.isQuoted?.(row, index)
      // Among bare names, `NA` is one too.
      const marks = kind !== 'text' || cells.every(isQuoted) ? LIKELY_MARKS : []
      const asked = options.missing === 'none' ? [] : options.missing && [options.missing]
      const hasCommas = values.some(
        (value) =>
          Number.isNaN(parseLocalNumber(value, 'point')) &&
          !Number.isNaN(parseLocalNumber(value, 'comma')),
      )
      return {
        index,
        name: names[index] ?? name,
        nulls: asked || [...SURE_MARKS, ...marks],
        decimal: options.decimal ?? (hasCommas ? 'comma' : undefined),
        sample: values,
      }
    },
  })
}
