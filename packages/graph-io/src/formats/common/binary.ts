// What the formats that consist of 32-bit words share.

import { UsageError } from '@graphmill/runtime'
import { type File, option, say } from '@graphmill/runtime/internal'
import type { ReadOptions } from '../../contract/read-options.js'
import { type Input, readHead } from '../../files/input.js'
import type { SequentialWriter } from '../../files/sequential-writer.js'

const WORDS_PER_CALL = 3 * 2 ** 14

/** A binary file does not say whether it has weights; the option `columns` can. */
export function chosenWeighted({ columns }: ReadOptions): boolean | undefined {
  if (!columns) return undefined
  if (columns.every((column, index) => Number(column) === index + 1)) return columns.length === 3
  throw new UsageError(
    say`For a binary file ${option('columns')} is 1,2 (no weights) or 1,2,3 (weights).`,
  )
}

/** The option that asks for the other reading. */
export const otherColumns = (weighted: boolean) => option('columns', weighted ? [1, 2] : [1, 2, 3])

/** The input's first words, up to so many. */
export function firstWords(input: Input, count: number): number[] {
  const head = readHead(input, 4 * count)
  return Array.from({ length: head.length >> 2 }, (_, i) => head.readUInt32LE(4 * i))
}

export async function writeWords(
  writer: SequentialWriter,
  count: number,
  wordAt: (index: number) => number,
): Promise<void> {
  const words = new Uint32Array(WORDS_PER_CALL)
  // Even with no words, a gzip file needs one member.
  for (let start = 0; start === 0 || start < count; start += words.length) {
    const length = Math.min(words.length, count - start)
    for (let i = 0; i < length; i++) words[i] = wordAt(start + i)
    await writer.write(new Uint8Array(words.buffer, 0, 4 * length))
  }
}

/** Each call gives the next word of a stretch of a file. */
export function wordReader(file: File, start: number, end: number): () => number {
  const words = new Uint32Array(WORDS_PER_CALL)
  let [position, at] = [start, words.length]
  return () => {
    if (at === words.length) {
      file.read(words.subarray(0, (end - position) / 4), position)
      position += words.byteLength
      at = 0
    }
    return words[at++]
  }
}
