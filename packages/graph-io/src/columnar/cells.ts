// Columns as text: the sample by which the ends are chosen, and the records of a table of vertices.

import { isUtf8 } from 'node:buffer'
import {
  baselineMemory,
  collectGarbage,
  File,
  MAX_HEAP_BYTES,
  MIB,
  requireMemory,
} from '@graphmill/runtime/internal'
import type { Input } from '../files/input.js'
import { SAMPLE_ROWS } from '../table/sample.js'
import { type Cursor, EMPTY_LIST, NULL } from './cursor.js'
import { isNumber, spellBriefly, spellValue } from './spelling.js'
import type { Chunk, Column, OpenColumn, RowGroup, Table, ValueType } from './table.js'
import { damaged, faultOf, Undecodable, unreadable } from './undecodable.js'
import { roomFor, Workspace } from './workspace.js'

/** A wide table gives fewer rows at a time, and its sample shorter values. */
const MOST_CELLS = 50_000
const SAMPLE_BYTES = 4 * MIB
const MOST_SAMPLED_ELEMENTS = 2 ** 18
/** A larger workspace is not kept. */
const SMALL_ROOM = 24 * MIB
export const MAX_ROOM = MAX_HEAP_BYTES.javascript - MIB

export const tooFewValues = () => damaged('it has fewer values than the table has rows')

/** Bytes that are plainly text have no control characters. */
const isText = (value: Buffer) =>
  isUtf8(value) && value.every((byte) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d))

class CellSpeller {
  /** Unmarked bytes turned out not to be text. */
  isBinary = false

  constructor(
    private readonly column: Column,
    /** For a sample: longer cells are cut short. */
    private readonly mostBytes = Infinity,
  ) {}

  spell(cursor: Cursor, { bytes }: Workspace, rows: number): string[] {
    const cells: string[] = []
    let elementsLeft = this.mostBytes < Infinity ? MOST_SAMPLED_ELEMENTS : 8 * MOST_SAMPLED_ELEMENTS
    while (cells.length < rows) {
      if (cursor.ready() === 0) throw tooFewValues()
      const first = cursor.spans[2 * cursor.at]
      let cell = this.next(cursor, bytes)
      if (this.column.isList) {
        for (
          ;
          elementsLeft > 0 && cursor.ready() > 0 && cursor.repeats[cursor.at] > 0;
          elementsLeft--
        ) {
          if (cell.length < this.mostBytes) cell += `, ${this.next(cursor, bytes)}`
          else cursor.at++
        }
        cell = first === NULL && cell === '' ? '' : `[${cell}]`
      }
      cells.push(cell)
      if (elementsLeft > 0) continue
      if (this.mostBytes < Infinity) break
      throw unreadable('has lists that are too long')
    }
    return cells
  }

  private next(cursor: Cursor, bytes: Buffer): string {
    const [start, end] = [cursor.spans[2 * cursor.at], cursor.spans[2 * cursor.at++ + 1]]
    if (start <= EMPTY_LIST) return ''
    const value = bytes.subarray(start, end)
    let { type } = this.column
    if (type.kind === 'bytes') this.isBinary ||= !isText(value)
    if (this.isBinary) type = BINARY
    const isWhole = this.mostBytes === Infinity
    if (isWhole && type.kind === 'text' && !isUtf8(value)) throw damaged('its text is not UTF-8')
    const text = isWhole
      ? spellBriefly(type, value)
      : spellValue(type, value.subarray(0, this.mostBytes))
    return this.column.isList && !isNumber(type) ? JSON.stringify(text) : text
  }
}

export const BINARY: ValueType = { kind: 'binary' }
const rowsAtOnce = (columns: Column[]) =>
  Math.min(SAMPLE_ROWS, Math.ceil(MOST_CELLS / columns.length))
const rowsOf = (cells: string[][], rows: number) =>
  Array.from({ length: rows }, (_, row) => cells.map((column) => column[row] ?? ''))

/** The first rows. A column that cannot be decoded is empty in them. */
export function takeSample<C extends Chunk>(
  table: Table<C>,
  openColumn: OpenColumn<C>,
  file: File,
  memoryBytes: number,
) {
  const { columns } = table
  const wanted = rowsAtOnce(columns)
  const mostBytes = Math.ceil(SAMPLE_BYTES / (wanted * columns.length))
  const mostRoom = Math.min(MAX_ROOM, memoryBytes - baselineMemory(1) - 2 * SMALL_ROOM)
  const cells = columns.map((): string[] => [])
  /** The columns of unmarked bytes that are no text. */
  const binary = new Set<number>()
  const failures = new Map<number, Undecodable>()
  let taken = 0
  for (const group of table.groups()) {
    const rows = Math.min(group.rows, wanted - taken)
    for (const [index, column] of columns.entries()) {
      if (cells[index].length < taken) continue
      const spell = (chunk: C): string[] => {
        const workspace =
          chunk.room > SMALL_ROOM ? new Workspace(chunk.room) : Workspace.reused(chunk.room)
        const speller = new CellSpeller(
          binary.has(index) ? { ...column, type: BINARY } : column,
          mostBytes,
        )
        const spelled = speller.spell(
          openColumn(workspace.regionFor(file))(chunk, group.rows),
          workspace,
          rows,
        )
        if (!speller.isBinary) return spelled
        binary.add(index)
        return spell(chunk)
      }
      try {
        const chunk = group.chunk(index, rows)
        if (chunk.room > Math.max(SMALL_ROOM, mostRoom)) continue
        cells[index].push(...spell(chunk))
        if (chunk.room > SMALL_ROOM) collectGarbage()
      } catch (error) {
        if (!(error instanceof Undecodable)) throw error
        failures.set(index, error)
      }
    }
    taken += rows
    if (taken === wanted) break
  }
  return { rows: rowsOf(cells, taken), binary, failures }
}

/** All rows. A column that is left out of `columns` is empty in them. */
export function* eachBatch<C extends Chunk>(
  input: Input,
  open: (file: File) => Table<C>,
  openColumn: OpenColumn<C>,
  columns: (Column | undefined)[],
  memoryBytes: number,
): Generator<string[][]> {
  const file = File.open(input.path)
  let [name, done]: [string | undefined, number] = [undefined, 0]
  try {
    const table = open(file)
    const rooms = columns.map(() => 0)
    const chunksOf = (group: RowGroup<C>) =>
      columns.map((column, index) => {
        name = column?.name
        return column && group.chunk(index, group.rows)
      })
    for (const group of table.groups())
      for (const [index, chunk] of chunksOf(group).entries())
        rooms[index] = Math.max(rooms[index], chunk?.room ?? 0)
    const room = roomFor(...rooms)
    requireMemory(
      `Reading ${input.name}`,
      room > MAX_ROOM ? Infinity : baselineMemory(1) + SMALL_ROOM + room,
      memoryBytes,
    )
    const workspace = new Workspace(room)
    const region = workspace.regionFor(file)
    const openers = rooms.map((each) => openColumn(region.part(each)))
    for (const group of table.groups()) {
      const cursors = chunksOf(group).map(
        (chunk, index) => chunk && openers[index](chunk, group.rows),
      )
      for (let left = group.rows; left > 0; ) {
        const rows = Math.min(left, rowsAtOnce(table.columns))
        const cells = columns.map((column, index) => {
          if (!column) return []
          name = column.name
          const speller = new CellSpeller(column)
          const spelled = speller.spell(cursors[index] as Cursor, workspace, rows)
          if (speller.isBinary) throw unreadable('starts as text, but goes on with other bytes')
          return spelled
        })
        yield rowsOf(cells, rows)
        left -= rows
        done += rows
      }
    }
  } catch (error) {
    throw faultOf(error, input, name, done)
  } finally {
    file.close()
  }
}
