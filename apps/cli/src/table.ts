// Lines up rows in columns. Those that `alignRight` lists are flush right.

import { createRequire } from 'node:module'
import { printable, type Spool } from '@graphmill/runtime/internal'
import { LINE_END, type Printout, replay, spooling } from './printout.js'

let stringWidth: typeof import('string-width') | undefined

/** In columns of the terminal, of which a Chinese character takes two and an accent none. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length
  stringWidth ??= createRequire(import.meta.url)('string-width') as typeof import('string-width')
  return stringWidth(text)
}

class Columns {
  private readonly widths: number[] = []

  constructor(private readonly alignRight: number[]) {}

  get count(): number {
    return this.widths.length
  }

  /** Makes room for a cell, and returns it as it is printed. */
  admit(text: string, column: number): string {
    const cell = printable(text)
    this.widths[column] = Math.max(this.widths[column] ?? 0, widthOf(cell))
    return cell
  }

  lineOf(cells: string[]): string {
    let line = ''
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column]
      const gap = ' '.repeat(this.widths[column] - widthOf(cell))
      line +=
        (column > 0 ? '  ' : '') + (this.alignRight.includes(column) ? gap + cell : cell + gap)
    }
    return line.trimEnd()
  }
}

/** A line at a time, since one long cell makes every line long. */
export function* tableLines(rows: string[][], alignRight: number[] = []): Generator<string> {
  const columns = new Columns(alignRight)
  const cells = rows.map((row) => row.map((text, column) => columns.admit(text, column)))
  for (const row of cells) yield columns.lineOf(row)
}

export const table = (rows: string[][], alignRight?: number[]) => [...tableLines(rows, alignRight)]

/** For any number of rows. Their cells wait in a spool until the widths are known. */
export function* longTable(rows: Iterable<string[]>, alignRight: number[], spool: Spool): Printout {
  const columns = new Columns(alignRight)
  function* cells(): Printout {
    for (const row of rows) {
      for (let column = 0; column < row.length; column++) {
        yield columns.admit(row[column], column)
        yield LINE_END
      }
    }
  }
  yield* spooling(cells(), spool)
  let [row, cell]: [string[], string] = [[], '']
  for (const piece of replay(spool)) {
    if (piece !== LINE_END) cell += piece
    else {
      row.push(cell)
      cell = ''
    }
    if (row.length < columns.count) continue
    yield columns.lineOf(row)
    yield LINE_END
    row = []
  }
}
