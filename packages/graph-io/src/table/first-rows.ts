// Shows the start of a table in a message, so that the user can choose its columns.

import { printable } from '@graphmill/runtime/internal'
import type { Sample } from './sample.js'

const [ROWS, COLUMNS, CELL_LENGTH] = [4, 12, 16]

/** Lines to end a message with. The columns in `wanted` are shown, however far right they are. */
export function firstRows({ names, rows }: Sample, wanted: number[] = []) {
  const shown = [...(names ? [names] : []), ...rows.slice(0, ROWS)]
  const width = Math.max(...shown.map((row) => row.length))
  const leading = Array.from({ length: Math.min(width, COLUMNS) }, (_, column) => column)
  const columns = [...new Set([...leading, ...wanted])].sort((a, b) => a - b)
  const short = (cell = '') =>
    printable(cell.length > CELL_LENGTH ? `${cell.slice(0, CELL_LENGTH - 1)}…` : cell)
  const lines = [
    columns.map((column) => `${column + 1}`),
    ...shown.map((row) => columns.map((column) => short(row[column]))),
  ]
  const widths = columns.map((_, i) => Math.max(...lines.map((line) => line[i].length)))
  if (width > columns.length) lines[0].push(`(${width} in all)`)
  const spell = (line: string[]) => line.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join('  ')
  return { lines: lines.map((line) => spell(line).trimEnd()) }
}
