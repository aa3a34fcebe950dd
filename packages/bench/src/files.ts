// What experiments do to the files in their folder.

import { createReadStream, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { InputError } from '@graphmill/runtime'
import { File, removeTree } from '@graphmill/runtime/internal'
import type { Lab } from './lab.js'

const LINES_PER_WRITE = 2 ** 14

/** Has the next run derive its layout anew. */
export function removeLayouts(lab: Lab, store: string): void {
  for (const name of readdirSync(lab.path(store)))
    if (name.startsWith('graph-')) removeTree(join(lab.path(store), name, 'layouts'))
}

/** Empties the page cache of a folder's files, with GNU dd. Returns false where that cannot be done. */
export async function evict(lab: Lab, folder: string): Promise<boolean> {
  const entries = readdirSync(lab.path(folder), { recursive: true, withFileTypes: true })
  try {
    for (const entry of entries.filter((each) => each.isFile())) {
      const target = `of=${join(entry.parentPath, entry.name)}`
      await lab.execute(['dd', target, 'oflag=nocache', 'conv=notrunc,fdatasync', 'count=0'])
    }
    return true
  } catch (error) {
    if (error instanceof InputError) return false
    throw error
  }
}

/** The first of a file. */
export async function readLines(lab: Lab, name: string, count: number): Promise<string[]> {
  const input = createReadStream(lab.path(name))
  const lines: string[] = []
  for await (const line of createInterface({ input })) if (lines.push(line) === count) break
  input.destroy()
  return lines
}

export function writeLines(
  lab: Lab,
  name: string,
  count: number,
  lineAt: (index: number) => string,
): void {
  File.with(lab.path(name), 'create', (file) => {
    for (let first = 0, position = 0; first < count; first += LINES_PER_WRITE) {
      const length = Math.min(LINES_PER_WRITE, count - first)
      const bytes = Buffer.from(Array.from({ length }, (_, i) => `${lineAt(first + i)}\n`).join(''))
      file.write(bytes, position)
      position += bytes.length
    }
  })
}

export function writeArrays(lab: Lab, name: string, arrays: NodeJS.TypedArray[]): void {
  File.with(lab.path(name), 'create', (file) => {
    let position = 0
    for (const array of arrays) {
      file.write(array, position)
      position += array.byteLength
    }
  })
}
