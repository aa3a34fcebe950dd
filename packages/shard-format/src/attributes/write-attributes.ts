// Writes the files of a store's attributes, on one thread.

import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import { File, MIB } from '@graphmill/runtime/internal'
import { appendChecksums } from '../files/checked-file.js'
import { ColumnWriter } from '../files/column-writer.js'
import { type Attribute, LENGTH_BITS } from '../read/attributes.js'
import type { StoreContents } from '../schema/manifest.js'

const BUFFER_BYTES = 2 * MIB
const CELLS_PER_REPORT = 1024

/** `contents` with these attributes. Each is asked for each rank in turn. */
export function writeAttributes(
  thread: Thread,
  folder: string,
  { graph, files }: StoreContents,
  attributes: Attribute[],
): StoreContents {
  const { attributes: _, ...bare } = graph
  if (attributes.length === 0) return { graph: bare, files }
  const { vertices } = graph
  const batch = Math.max(1, Math.min(vertices, Math.floor(BUFFER_BYTES / 8 / attributes.length)))
  const numbers = new Float64Array(batch * attributes.length)
  const rowsPerReport = Math.ceil(CELLS_PER_REPORT / attributes.length)
  const words = new Uint32Array(numbers.buffer)

  const written = File.with(join(folder, 'attributes.values'), 'create', (file) => {
    function fill(cell: number, { type }: Attribute, value: unknown, texts: ColumnWriter): void {
      if (type !== 'text') numbers[cell] = (value as number | undefined) ?? Number.NaN
      else {
        const start = texts.length
        words[2 * cell] = (start << LENGTH_BITS) | texts.text((value as string | undefined) ?? '')
        words[2 * cell + 1] = start / 2 ** (32 - LENGTH_BITS)
      }
    }
    const text = ColumnWriter.with(join(folder, 'attributes.text'), (texts) => {
      for (let first = 0; first < vertices; first += batch) {
        const rows = Math.min(batch, vertices - first)
        for (let row = 0; row < rows; row++) {
          if (row % rowsPerReport === 0) {
            thread.throwIfStopped()
            thread.progress('writing attributes', first + row, vertices)
          }
          for (let column = 0; column < attributes.length; column++)
            fill(
              column * batch + row,
              attributes[column],
              attributes[column].at(first + row),
              texts,
            )
        }
        for (const column of attributes.keys()) {
          const cells = numbers.subarray(column * batch, column * batch + rows)
          file.write(cells, 8 * (column * vertices + first))
        }
      }
    })
    const values = appendChecksums(file, 8 * vertices * attributes.length, thread)
    return { 'attributes.values': values, 'attributes.text': text }
  })
  const infos = attributes.map(({ at: _, ...info }) => info)
  return { graph: { ...bare, attributes: infos }, files: { ...files, ...written } }
}
