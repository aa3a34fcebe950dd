// What experiments do to the files in their folder.

import { createReadStream, readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout } from 'node:timers/promises'
import { InputError } from '@graphmill/runtime'
import { File, removeTree } from '@graphmill/runtime/internal'
import type { Lab } from './lab.js'

const LINES_PER_WRITE = 2 ** 14
/** Shorter than a round over a graph that is worth measuring. */
const EVICTION_MS = 40

/** Has the next run derive its layout anew. */
export function removeLayouts(lab: Lab, store: string): void {
  for (const name of readdirSync(lab.path(store)))
    if (name.startsWith('graph-')) removeTree(join(lab.path(store), name, 'layouts'))
}

function filesIn(lab: Lab, folder: string): string[] {
  const entries = readdirSync(lab.path(folder), { recursive: true, withFileTypes: true })
  return entries.filter((each) => each.isFile()).map((each) => join(each.parentPath, each.name))
}

/** The path of a store's layout that has these words in its name. */
export const layoutOf = (lab: Lab, store: string, words: string) =>
  filesIn(lab, store).find((path) => basename(path).includes(words)) as string

const evictFile = (lab: Lab, path: string) =>
  lab.execute(['dd', `of=${path}`, 'oflag=nocache', 'conv=notrunc,fdatasync', 'count=0'])

/** Empties the page cache of a folder's files, with GNU dd. Returns false where that cannot be done. */
export async function evict(lab: Lab, folder: string): Promise<boolean> {
  try {
    for (const path of filesIn(lab, folder)) await evictFile(lab, path)
    return true
  } catch (error) {
    if (error instanceof InputError) return false
    throw error
  }
}

/** Keeps a file out of the page cache for as long as some work lasts. */
export async function whileEvicting<Value>(lab: Lab, path: string, work: () => Promise<Value>) {
  let isOver = false
  async function keepEvicting(): Promise<void> {
    for (; !isOver; await setTimeout(EVICTION_MS)) await evictFile(lab, path)
  }
  const working = work().finally(() => {
    isOver = true
  })
  const [value] = await Promise.all([working, keepEvicting()])
  return value
}

/** From a cold cache, start to end. */
export async function secondsToRead(lab: Lab, path: string): Promise<number> {
  await evictFile(lab, path)
  return (await lab.execute(['dd', `if=${path}`, 'of=/dev/null', 'bs=1M'])).wallSeconds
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
