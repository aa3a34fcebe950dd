// The fast path of an edge table: compiled loops that take rows for as long as they are plain.

import { Arena, createHeap, KIB } from '@graphmill/runtime/internal'
import { type GraphSink, MAX_NAMED_BYTES, MAX_NAMED_EDGES } from '@graphmill/shard-format/internal'
import { QUOTE } from '../base/bytes.js'
import { MAX_COLUMNS } from '../base/limits.js'
import { TABLE_LOOPS } from '../base/loops.js'
import { CONDITION_BYTES, DROPPED_WORD, fieldsFor, layOutFilter } from '../condition/compiled.js'
import type { ReadContext, Tally } from '../contract/plan.js'
import { isInteger } from '../text/numbers.js'
import { LARGEST_WINDOW_BYTES } from '../text/scanner.js'
import { NO_COLUMN } from './columns.js'
import type { EdgeRows } from './edge-rows.js'
import { isOneEdgeEach } from './edge-rules.js'
import type { EdgeTableLayout } from './layout.js'
import { type Rows, WHOLE_LINE } from './rows.js'

const MOST_RECORDS = 8192
/** The loops read so far ahead. */
const SLACK_BYTES = 32
const [HEADER, IS_COMMENT, LAYOUT_BYTES] = [32, 40, 296]
const [RECORDS, NAMED, NAMED_BYTES] = [0, 1, 2]
/** In a table that has few plain rows, the loops are tried only every so many rows. */
const MOST_ROWS_SKIPPED = 64

function newMemory() {
  const heap = createHeap(LARGEST_WINDOW_BYTES + 448 * KIB, { busyBytes: 0 })
  const arena = new Arena(heap.buffer)
  const layout = arena.take(Uint8Array, LAYOUT_BYTES + CONDITION_BYTES)
  return {
    loops: TABLE_LOOPS.on(heap),
    layout: layout.subarray(0, LAYOUT_BYTES),
    condition: layout.subarray(LAYOUT_BYTES),
    conditionWords: new Uint32Array(
      heap.buffer,
      layout.byteOffset + LAYOUT_BYTES,
      DROPPED_WORD + 1,
    ),
    counts: arena.take(Uint32Array, 3),
    records: arena.take(Uint32Array, 4 * MOST_RECORDS),
    spans: arena.take(Uint32Array, 4 * MAX_NAMED_EDGES),
    weights: arena.take(Float64Array, MAX_NAMED_EDGES),
    window: arena.take(Uint8Array, LARGEST_WINDOW_BYTES + SLACK_BYTES),
  }
}

/** A thread reads one table at a time. */
let ownMemory: ReturnType<typeof newMemory> | undefined

export class PlainRows {
  /** Where the table's `Rows` must keep its bytes. */
  readonly window: Buffer
  private readonly sink: GraphSink
  private readonly tally: Tally
  private readonly startsWithEnds: boolean
  private failures = 0
  private rowsToSkip = 0

  private constructor(
    { sink, tally }: ReadContext,
    private readonly memory: ReturnType<typeof newMemory>,
    private readonly edges: () => EdgeRows,
    table: EdgeTableLayout,
  ) {
    const { dialect, columns, minWidth, maxWidth, filter } = table
    this.sink = sink
    this.tally = tally
    const { layout, counts, window } = this.memory
    const { source, target, weight, names } = columns
    const header = Buffer.from(names?.[source] ?? '')
    const widths = [Math.max(2, minWidth), Math.min(MAX_COLUMNS, maxWidth)]
    const words = [dialect.delimiter, source, target, weight, ...widths, 4 * sink.stride]
    layout.fill(0).set(new Uint8Array(Int32Array.of(...words, header.length).buffer))
    layout.set(header.subarray(0, IS_COMMENT - HEADER), HEADER)
    for (const mark of dialect.comments) layout[IS_COMMENT + mark.charCodeAt(0)] = 1
    counts.fill(0)
    this.window = Buffer.from(window.buffer, window.byteOffset, LARGEST_WINDOW_BYTES)
    const hasThird = weight === 2 && minWidth <= 3
    const seesMore = filter !== undefined && fieldsFor(filter) > (hasThird ? 3 : 2)
    this.startsWithEnds =
      !seesMore &&
      source === 0 &&
      target === 1 &&
      (hasThird || (weight === NO_COLUMN && minWidth <= 2))
  }

  /** Undefined for a table whose every row needs the full rules. */
  static for(
    context: ReadContext,
    layout: EdgeTableLayout,
    edges: () => EdgeRows,
  ): PlainRows | undefined {
    const { dialect, columns, decimal, filter } = layout
    const fits =
      isOneEdgeEach(layout) &&
      !context.wantsDropped &&
      (columns.weight === NO_COLUMN || decimal !== 'comma') &&
      dialect.delimiter !== WHOLE_LINE &&
      dialect.quotes !== false &&
      !dialect.braces &&
      // A number such as -1 or 0 may stand for a missing end.
      !layout.ids?.missing.some(isInteger)
    if (!fits) return undefined
    ownMemory ??= newMemory()
    ownMemory.conditionWords.fill(0)
    if (filter && !layOutFilter(filter, ownMemory.condition)) return undefined
    return new PlainRows(context, ownMemory, edges, layout)
  }

  /** Leaves `rows.at` at the first other row or the window's end, and returns how many it took. */
  read(rows: Rows): number {
    if (this.rowsToSkip-- > 0) return 0
    let taken = 0
    for (let from = -1; from < rows.at && rows.at < rows.limit; ) {
      from = rows.at
      taken += this.readSome(rows)
    }
    this.failures = taken > 0 ? 0 : this.failures + 1
    this.rowsToSkip = Math.min(MOST_ROWS_SKIPPED, this.failures >> 2)
    return taken
  }

  /** Hands the sink the last records. */
  flush(): void {
    const { counts, records } = this.memory
    this.sink.addEdges(records.subarray(0, counts[RECORDS] * this.sink.stride))
    counts[RECORDS] = 0
  }

  private readSome(rows: Rows): number {
    const { loops, layout, counts, records, spans, weights, window, conditionWords } = this.memory
    const [base, before] = [window.byteOffset, counts[RECORDS]]
    const job = [
      base + rows.limit,
      layout.byteOffset,
      records.byteOffset,
      MOST_RECORDS,
      counts.byteOffset,
    ] as const
    const from = this.startsWithEnds
      ? loops.readIntegerRows(base + rows.at, ...job)
      : base + rows.at
    const named = [spans.byteOffset, weights.byteOffset, MAX_NAMED_EDGES, MAX_NAMED_BYTES] as const
    counts[NAMED] = 0
    rows.at = loops.readPlainRows(from, ...job, ...named) - base
    const dropped = conditionWords[DROPPED_WORD]
    if (dropped > 0) this.tally.dropped = (this.tally.dropped ?? 0) + dropped
    conditionWords[DROPPED_WORD] = 0
    const taken = counts[RECORDS] - before + counts[NAMED] + dropped
    const count = counts[NAMED] > 0 ? this.setOddEdgesAside(rows, from - base) : 0
    if (count > 0) {
      this.sink.addNamedEdges(
        window.subarray(from - base, from - base + counts[NAMED_BYTES]),
        spans.subarray(0, 4 * count),
        weights.subarray(0, count),
      )
    }
    if (counts[RECORDS] === MOST_RECORDS) this.flush()
    return taken
  }

  /** Adds the named edges whose ends are not just ids by the full rules. Returns how many are left. */
  private setOddEdgesAside(rows: Rows, origin: number): number {
    const { counts, spans, weights } = this.memory
    const { window } = this
    const edges = this.edges()
    const { ids } = edges
    const count = counts[NAMED]
    if (!ids) return count
    function idsAt(index: number): string[] {
      const [start, end] = [origin + spans[index], origin + spans[index + 1]]
      const text = window.toString('utf8', start, end)
      const id = ids?.idOf(text, window[start - 1] === QUOTE, rows.offsetOf(start))
      return id === undefined ? [] : [id]
    }
    let kept = 0
    for (let edge = 0, at = 0; edge < count; edge++, at += 4) {
      const isOdd =
        ids.mayDiffer(window, origin + spans[at], origin + spans[at + 1]) ||
        ids.mayDiffer(window, origin + spans[at + 2], origin + spans[at + 3])
      if (isOdd) edges.addEach(idsAt(at), idsAt(at + 2), weights[edge])
      else if (kept++ < edge) {
        spans.copyWithin(4 * (kept - 1), at, at + 4)
        weights[kept - 1] = weights[edge]
      }
    }
    return kept
  }
}
