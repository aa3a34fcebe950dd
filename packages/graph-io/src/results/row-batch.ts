// Rows on their way to a text file. The calling thread collects their cells, and each of the team's
// threads spells one chunk of them and writes it.

import { gzipSync } from 'node:zlib'
import type { Thread } from '@graphmill/runtime'
import { File, type Heap, limitGarbage, MIB } from '@graphmill/runtime/internal'
import { TABLE_LOOPS } from '../base/loops.js'

/** How a field is spelled. JSON has `null` for what is not finite. */
export const [TEXT, NUMBER, JSON_NUMBER, NUMBER_OR_NOTHING] = [0, 1, 2, 3]

/** What compressing may leave behind, on all threads together. */
const GARBAGE_BYTES = 8 * MIB

/** Some cells, which may start and end within a row. All else are addresses in the heap. */
export interface RowChunk {
  cells: number
  firstField: number
  /** The cells of the fields that are numbers, row by row. */
  numbers: number
  /** Those of the others, each ended by a zero. */
  texts: number
  output: number
  scratch: number
}

export interface RowBatch {
  heap: Heap
  /** For each field its spelling, and the start and length of the text before it; then that of the row's end. */
  fields: number
  fieldCount: number
  powers: number
  /** By thread. */
  chunks: RowChunk[]
  /** Without one, each chunk's text stays at its `output`. */
  file?: Pick<File, 'path' | 'descriptor'>
  position: number
  gzip: boolean
}

/** Collective. Returns the bytes of each thread's chunk. */
export function writeRowBatch(thread: Thread, batch: RowBatch): number[] {
  const { heap, fields, fieldCount, powers, file, gzip } = batch
  const chunk = batch.chunks.at(thread.index)
  let bytes = new Uint8Array(0) as Uint8Array
  if (chunk) {
    const { cells, firstField, numbers, texts, output, scratch } = chunk
    const loops = TABLE_LOOPS.on(heap)
    const length = loops.writeRows(
      cells,
      fields,
      fieldCount,
      firstField,
      numbers,
      texts,
      output,
      powers,
      scratch,
    )
    bytes = new Uint8Array(heap.buffer, output, length)
    // A gzip file may be any number of members, one after another.
    if (gzip) bytes = gzipSync(bytes)
  }
  const lengths = thread.gatherNumbers(bytes.length)
  const position = lengths
    .slice(0, thread.index)
    .reduce((at, length) => at + length, batch.position)
  if (file) new File(file.path, file.descriptor).write(bytes, position)
  if (gzip && chunk) limitGarbage(GARBAGE_BYTES / batch.chunks.length)
  return lengths
}
