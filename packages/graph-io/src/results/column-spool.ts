// The columns of finished runs, in scratch space, so that the next run has the memory.

import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import type { RunControl } from '@graphmill/runtime'
import { File, ScratchFolder, throwIfAborted } from '@graphmill/runtime/internal'
import type { ResultColumn } from './table.js'

const WINDOW_VALUES = 2 ** 13

export class ColumnSpool {
  private readonly folder: ScratchFolder
  private file: File | undefined
  private length = 0

  constructor(scratch: string | undefined) {
    this.folder = new ScratchFolder(scratch)
  }

  /** A copy that can be read until the spool is closed. */
  async copy(column: ResultColumn, rows: number, { signal, onProgress }: RunControl) {
    this.file ??= File.open(join(this.folder.path, 'columns'), 'create')
    const { file, length: start } = this
    const window = new Float64Array(WINDOW_VALUES)
    for (let first = 0; first < rows; first += WINDOW_VALUES) {
      const values = window.subarray(0, rows - first)
      for (let i = 0; i < values.length; i++) values[i] = column.at(first + i)
      file.write(values, start + 8 * first)
      if ((first / WINDOW_VALUES) % 64 > 0) continue
      onProgress?.({ phase: 'keeping values', done: first, total: rows })
      await setImmediate()
      throwIfAborted(signal)
    }
    this.length += 8 * rows
    return { name: column.name, kind: column.kind, at: readerOf(file, start, rows, window) }
  }

  close(): void {
    this.file?.close()
    this.folder.remove()
  }
}

/** Made apart, so that it keeps nothing of the original alive. */
function readerOf(file: File, start: number, rows: number, window: Float64Array) {
  let first = -WINDOW_VALUES
  return (rank: number) => {
    if (rank < first || rank >= first + WINDOW_VALUES) {
      first = rank - (rank % WINDOW_VALUES)
      file.read(window.subarray(0, rows - first), start + 8 * first)
    }
    return window[rank - first]
  }
}
