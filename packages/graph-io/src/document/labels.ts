// Puts labels in the place of keys. Each pass over the edges takes as many labels as memory holds.

import { baselineMemory, collectGarbage, GIB, MIB, removeTree } from '@graphmill/runtime/internal'
import { MAX_ID_BYTES } from '@graphmill/shard-format/internal'
import { TAB } from '../base/bytes.js'
import type { PlanContext } from '../contract/plan.js'
import type { Input } from '../files/input.js'
import { Rows } from '../table/rows.js'
import { inQuotes } from '../text/fields.js'
import type { Key } from './collector.js'

export const SCRATCH_DIALECT = { delimiter: TAB, comments: '', quotes: true }
/** What parsing leaves on the heap, beyond Node's own size. */
export const PARSING_BYTES = 24 * MIB

/** With the garbage of a map that grows. */
const BYTES_PER_MAPPED_KEY = 256
const LEAST_ROOM_BYTES = 4 * MIB

const keyIn = (rows: Rows, column: number): Key =>
  rows.isQuoted[column] ? rows.text(column) : Number(rows.text(column))

/** Most files number their vertices in a row, and such keys take no memory. */
class Labels {
  private readonly text: Buffer
  private readonly ends: Uint32Array
  private readonly others = new Map<Key, number>()
  private count = 0
  private heldBytes = 0
  private firstKey = 0
  private keysInRow = 0

  constructor(private readonly roomBytes: number) {
    this.text = Buffer.allocUnsafeSlow(roomBytes + MAX_ID_BYTES)
    this.ends = new Uint32Array(Math.ceil(roomBytes / 4) + 2)
  }

  get isFull(): boolean {
    return this.heldBytes >= this.roomBytes
  }

  /** The current row has a key and its label. */
  add(rows: Rows): void {
    const [key, index] = [keyIn(rows, 0), this.count++]
    const bytes = rows.bytes.copy(this.text, this.ends[index], rows.starts[1], rows.ends[1])
    this.ends[index + 1] = this.ends[index] + bytes
    this.heldBytes += 4 + bytes
    if (index === 0 && typeof key === 'number') this.firstKey = key
    if (index === this.keysInRow && key === this.firstKey + index) this.keysInRow++
    else {
      this.others.set(key, index)
      this.heldBytes += BYTES_PER_MAPPED_KEY + (typeof key === 'string' ? 4 * key.length : 0)
    }
  }

  get(key: Key): string | undefined {
    const place = typeof key === 'number' ? key - this.firstKey : -1
    const index = place >>> 0 === place && place < this.keysInRow ? place : this.others.get(key)
    if (index === undefined) return undefined
    return this.text.toString('utf8', this.ends[index], this.ends[index + 1])
  }

  clear(): void {
    this.others.clear()
    this.count = this.heldBytes = this.keysInRow = 0
  }
}

/** Undefined if an edge has a number for an end that is no vertex. */
export async function withLabels(
  edges: Input,
  vertices: Input,
  { opener, memoryBytes }: PlanContext,
): Promise<Input | undefined> {
  const spareBytes = (memoryBytes - baselineMemory(2) - PARSING_BYTES) / 2
  const mostBytes = Math.min(GIB, BYTES_PER_MAPPED_KEY * vertices.end)
  const labels = new Labels(Math.floor(Math.min(mostBytes, Math.max(LEAST_ROOM_BYTES, spareBytes))))
  const listed = new Rows(vertices, SCRATCH_DIALECT)
  let table = edges
  let numbersLeft = 0
  for (let hasMore = listed.next(); hasMore; labels.clear()) {
    for (; hasMore && !labels.isFull; hasMore = listed.next()) labels.add(listed)
    const before = table
    const rows = new Rows(before, SCRATCH_DIALECT)
    // A label may be another vertex's key, so between passes a first field marks the ends that are done.
    const first = Number(before !== edges)
    let done = 0
    function spelled(column: number): string {
      const bit = column - first < 2 ? 1 << (column - first) : 0
      const label = bit & ~done ? labels.get(keyIn(rows, column)) : undefined
      if (label !== undefined) done |= bit
      else if (bit && !rows.isQuoted[column]) numbersLeft++
      const text = label ?? rows.text(column)
      return label !== undefined || rows.isQuoted[column] ? inQuotes(text) : text
    }
    numbersLeft = 0
    table = await opener.copy(before.name, { phase: 'labelling', total: before.end }, (writer) => {
      function* lines() {
        while (rows.next()) {
          writer.done = rows.offset
          done = first && Number(rows.text(0))
          let row = spelled(first)
          for (let column = first + 1; column < rows.fullWidth; column++)
            row += `\t${spelled(column)}`
          yield hasMore ? `${done}\t${row}\n` : `${row}\n`
        }
      }
      return writer.writeText(lines())
    })
    if (before !== edges) removeTree(before.path)
    if (hasMore) collectGarbage()
  }
  return numbersLeft > 0 ? undefined : table
}
