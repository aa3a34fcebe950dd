// From turns to figures, whether they can be trusted, and how to draw them.

import { median } from '@graphmill/runtime/internal'
import type { Cell, Chart, Figure, Table } from './report.js'

/** Turns that lie further apart than this share of their median say little. */
const TOLERABLE_SPREAD = 0.3

export const isFigure = (cell: Cell): cell is Figure => typeof cell === 'object'
export const isRatio = (column: string) => column.includes(' / ')

export function figureOf(values: number[]): Figure | undefined {
  if (values.length === 0) return undefined
  return { median: median(values), lowest: Math.min(...values), highest: Math.max(...values) }
}

/** Turn by turn, so that the machine's drift cancels out. */
export function ratioOf(above: number[], below: number[]): Figure | undefined {
  return figureOf(above.slice(0, below.length).map((value, turn) => value / below[turn]))
}

/** A row is judged by its ratios, if it has any. */
export function noiseWarning({ title, rows }: Table): string | undefined {
  const noisy = rows.filter((row) => {
    const figures = Object.entries(row).filter(([, cell]) => isFigure(cell)) as [string, Figure][]
    const ratios = figures.filter(([column]) => isRatio(column))
    return (ratios.length > 0 ? ratios : figures.slice(0, 1)).some(
      ([column, { median, lowest, highest }]) =>
        highest - lowest > TOLERABLE_SPREAD * median ||
        (isRatio(column) && lowest < 1 && highest > 1),
    )
  })
  if (noisy.length === 0) return undefined
  const names = noisy.map((row) => {
    const cells = Object.values(row)
    const texts = cells.filter((cell) => typeof cell === 'string')
    return texts.slice(0, 2).join(' ') || `row ${rows.indexOf(row) + 1}`
  })
  return `Too noisy to tell in "${title}": ${names.join('; ')}. Raise --turns, or stop other programs.`
}

export const bars = (by: string[], values: string[], axis = values[0]): Chart => ({
  kind: 'bars',
  by,
  values,
  axis,
})

/** Bars with a mark at 1. */
export const ratioBars = (...chart: Parameters<typeof bars>): Chart => ({
  ...bars(...chart),
  parity: true,
})

export const lines = (along: string, values: string[], axis = values[0]): Chart => ({
  kind: 'lines',
  by: [along],
  values,
  axis,
})
