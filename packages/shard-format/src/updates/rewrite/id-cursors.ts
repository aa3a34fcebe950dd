// Go through the ids of one side of a store in ascending order, as integers or as text, whichever the
// store itself has.

import { KIB } from '@graphmill/runtime/internal'
import type { StoreFile } from '../../files/checked-file.js'
import type { ColumnWriter } from '../../files/column-writer.js'
import type { PagedFile } from '../../files/paged-file.js'
import { firstWhere } from '../../patch/insertions.js'
import { type IdDictionary, isIntegerId } from '../../read/id-dictionary.js'
import type { StoreReader } from '../../read/store-reader.js'

/** The rank of a cursor that has passed the last id. */
export const ENDED = -1
/** With any sign. */
const MOST_DIGITS = 20
/** It holds the longest id. */
const WINDOW_BYTES = 256 * KIB

export interface IdCursor {
  rank: number
  readonly isNegative: boolean
  next(): void
  compare(other: this): number
  write(writer: ColumnWriter): void
}

type Ranks = () => number

/** If the store is of text and `kind` is not, the ids that are no integers are left out. */
export function openIds(store: StoreReader, side: number, kind: IdDictionary['kind']): IdCursor {
  const { ids, graph } = store
  const first = ids.firstRank(side)
  const end = first + graph.ids.sides[side].count
  let rank = first
  let ranks: Ranks = () => (rank < end ? rank++ : ENDED)
  if (kind !== ids.kind) {
    const turned = kind === 'text' ? inTextOrder(ids, first, end) : inIntegerOrder(store, side)
    ranks = () => turned.next().value ?? ENDED
  }
  const cursor =
    kind === 'text' ? new TextCursor(store, ranks) : new IntegerCursor(store, ranks, side)
  cursor.next()
  return cursor
}

class IntegerCursor implements IdCursor {
  rank = ENDED
  /** The id is `high` × 2³² + `low`. */
  private high = 0
  private low = 0
  private readonly words: PagedFile | undefined
  private readonly negativeEnd: number

  constructor(
    private readonly store: StoreReader,
    private readonly ranks: Ranks,
    side: number,
  ) {
    this.words = store.ids.kind === 'integer' ? store.paged('ids.integers') : undefined
    this.negativeEnd = store.ids.firstRank(side) + store.graph.ids.sides[side].negative
  }

  get isNegative(): boolean {
    return this.high < 0
  }

  next(): void {
    const rank = this.ranks()
    this.rank = rank
    if (rank === ENDED) return
    if (this.words) {
      this.low = this.words.uint32(2 * rank)
      this.high = this.words.uint32(2 * rank + 1) - (rank < this.negativeEnd ? 2 ** 32 : 0)
    } else {
      const id = BigInt(this.store.ids.idOf(rank))
      this.low = Number(BigInt.asUintN(32, id))
      this.high = Number(id >> 32n)
    }
  }

  compare(other: this): number {
    return this.high - other.high || this.low - other.low
  }

  write(writer: ColumnWriter): void {
    writer.uint32(this.low)
    writer.uint32(this.high)
  }
}

class TextCursor implements IdCursor {
  rank = ENDED
  readonly isNegative = false
  /** The id is `window[start, end)`. */
  private readonly window = Buffer.allocUnsafeSlow(WINDOW_BYTES)
  private start = 0
  private end = 0
  /** The stretch of the file that is in the window. */
  private from = 0
  private to = 0
  private readonly stored: { offsets: PagedFile; text: StoreFile } | undefined

  constructor(
    private readonly store: StoreReader,
    private readonly ranks: Ranks,
  ) {
    if (store.ids.kind === 'text')
      this.stored = { offsets: store.paged('ids.offsets'), text: store.file('ids.text') }
  }

  next(): void {
    const { stored, window } = this
    const rank = this.ranks()
    this.rank = rank
    if (rank === ENDED) return
    if (!stored) {
      this.end = window.write(this.store.ids.idOf(rank), 'latin1')
      return
    }
    const start = stored.offsets.uint64(rank)
    const end = stored.offsets.uint64(rank + 1)
    if (end > this.to) {
      this.from = start
      this.to = Math.min(start + WINDOW_BYTES, stored.text.bytes)
      stored.text.read(window.subarray(0, this.to - start), start)
    }
    this.start = start - this.from
    this.end = end - this.from
  }

  compare(other: this): number {
    return this.window.compare(other.window, other.start, other.end, this.start, this.end)
  }

  write(writer: ColumnWriter): void {
    writer.append(this.window.subarray(this.start, this.end))
  }
}

/** Integers of one sign and length lie side by side, and in the order of their text, or its reverse. */
function* inTextOrder(ids: IdDictionary, first: number, end: number): Generator<number> {
  function signedLength(rank: number): number {
    const id = ids.idOf(rank)
    return id.startsWith('-') ? -id.length : id.length
  }
  const runs: { id: string; rank: number; step: number; left: number }[] = []
  for (let from = first; from < end; ) {
    const length = signedLength(from)
    const to = firstWhere(end, (rank) => signedLength(rank) > length, from)
    const rank = length < 0 ? to - 1 : from
    runs.push({ id: ids.idOf(rank), rank, step: Math.sign(length), left: to - from })
    from = to
  }
  while (runs.length > 0) {
    let least = runs[0]
    for (const run of runs) if (run.id < least.id) least = run
    yield least.rank
    least.rank += least.step
    if (--least.left > 0) least.id = ids.idOf(least.rank)
    else runs.splice(runs.indexOf(least), 1)
  }
}

/** The same the other way round, with a pass for each sign and length. */
function* inIntegerOrder(store: StoreReader, side: number): Generator<number> {
  const { ids } = store
  const offsets = store.paged('ids.offsets')
  const [minusStart, minusEnd, digitStart, digitEnd] = [...'-.0:'].map((text) => {
    const found = ids.locate(text, side)
    return found < 0 ? -1 - found : found
  })
  const isInteger = (rank: number, length: number) =>
    -offsets.uint64(rank) + offsets.uint64(rank + 1) === length && isIntegerId(ids.idOf(rank))
  for (let length = MOST_DIGITS; length > 1; length--)
    for (let rank = minusEnd - 1; rank >= minusStart; rank--)
      if (isInteger(rank, length)) yield rank
  for (let length = 1; length <= MOST_DIGITS; length++)
    for (let rank = digitStart; rank < digitEnd; rank++) if (isInteger(rank, length)) yield rank
}
