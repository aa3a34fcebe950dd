// A filter laid out for the compiled loops, in ../assembly/conditions.ts.

import { KIB } from '@graphmill/runtime/internal'
import { COLUMN, type Filter } from './filter.js'

export const CONDITION_BYTES = 128 * KIB
/** The word in which the loops count the rows that they drop. */
export const DROPPED_WORD = 2
const [FIELDS, SPAN_BYTES, TEST_BYTES, VALUE] = [16, 8, 40, 32]
const MOST_NULL_BYTES = 8

const padded = (bytes: number) => 8 * Math.ceil(bytes / 8)

/** How many of a row's fields it takes to reach all that a filter sees. */
export const fieldsFor = ({ columns }: Filter) => Math.max(...columns.map(({ index }) => index + 1))

/** False if it does not fit, or needs the full rules for every row. `room` lies in the loops' heap. */
export function layOutFilter(filter: Filter, room: Uint8Array): boolean {
  const { columns, tests } = filter
  const isPlain = columns.every(
    ({ decimal, nulls = [] }) =>
      decimal !== 'comma' && nulls.every((text) => Buffer.byteLength(text) <= MOST_NULL_BYTES),
  )
  const sizes = {
    spans: SPAN_BYTES * fieldsFor(filter),
    tests: TEST_BYTES * tests.length,
    nulls: columns.map(({ nulls = [] }) => 256 + 8 * (nulls.length + 1)),
    texts: tests.map(({ text }) => SPAN_BYTES + padded(Buffer.byteLength(text))),
  }
  const total = Object.values(sizes)
    .flat()
    .reduce((sum, each) => sum + each, FIELDS)
  if (!isPlain || total > room.length) return false

  const heap = Buffer.from(room.buffer)
  const setWords = (at: number, ...words: number[]) => {
    new Int32Array(room.buffer, at, words.length).set(words)
  }
  let free = room.fill(0).byteOffset + FIELDS
  function take(bytes: number): number {
    free += bytes
    return free - bytes
  }
  const [spans, firstTest] = [take(sizes.spans), take(sizes.tests)]
  const testAt = (index: number) => (index < 0 ? index : firstTest + TEST_BYTES * index)
  const fields = columns.map(({ index, nulls = [] }, slot) => {
    const at = take(sizes.nulls[slot])
    for (const [place, text] of nulls.filter(Boolean).entries()) {
      heap.write(text, at + 256 + 8 * place)
      heap[at + Buffer.from(text)[0]] = 1
    }
    return [spans + SPAN_BYTES * index, at]
  })
  for (const [index, { kind, accepts, onTrue, onFalse, slot, number, text }] of tests.entries()) {
    const span = take(sizes.texts[index])
    setWords(span, span + SPAN_BYTES, span + SPAN_BYTES + heap.write(text, span + SPAN_BYTES))
    const other = kind === COLUMN ? fields[number] : [span]
    setWords(
      testAt(index),
      kind,
      accepts,
      testAt(onTrue),
      testAt(onFalse),
      ...fields[slot],
      ...other,
    )
    heap.writeDoubleLE(number, testAt(index) + VALUE)
  }
  setWords(room.byteOffset, testAt(tests.length - 1), fieldsFor(filter))
  return true
}
