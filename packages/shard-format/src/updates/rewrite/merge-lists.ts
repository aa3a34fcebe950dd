// Writes one direction's lists of the updated graph, in one pass over those of the store and the changes.

import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import type { Arena } from '@graphmill/runtime/internal'
import { ColumnWriter } from '../../files/column-writer.js'
import { widen } from '../../part/write-part.js'
import { ABSENT, type ArcReader } from '../../reorder/arc-reader.js'
import type { EdgeDirection, GraphInfo } from '../../schema/graph-info.js'
import type { StoreContents } from '../../schema/manifest.js'
import { type EdgeTally, RULES, type WeightRule } from '../rules.js'
import type { Three } from './merge-ids.js'
import { type Lists, readerOf } from './renumber-lists.js'

const [BUFFERED_ARCS, VERTICES_PER_REPORT] = [2 ** 13, 2 ** 16]

export interface Merging extends Pick<GraphInfo, 'vertices' | 'directed'> {
  folder: string
  direction: EdgeDirection
  isWeighted: boolean
  rule: WeightRule
  /** This thread's own memory. */
  arena: Arena
}

/** Goes through arcs in order. After the last, its owner is `ABSENT`. */
class ArcCursor {
  owner = ABSENT
  neighbour = 0
  doneArcs = 0
  private at = 0
  private end = 0

  constructor(
    private readonly reader: ArcReader | undefined,
    private readonly report: () => void,
  ) {}

  get weight(): number {
    const { stride, weights } = this.reader as ArcReader
    return stride === 4 ? weights[(this.at >> 1) + 1] : 1
  }

  /** Negative if its arc comes before this one. */
  compare(owner: number, neighbour: number): number {
    return this.owner - owner || this.neighbour - neighbour
  }

  next(): void {
    const { reader } = this
    if (!reader) return
    this.at += reader.stride
    while (this.at >= this.end) {
      this.owner = ABSENT
      if (reader.isAtEnd) return
      this.doneArcs += this.end / reader.stride
      this.at = 0
      this.end = reader.fill()
      this.report()
    }
    this.owner = reader.records[this.at]
    this.neighbour = reader.records[this.at + 1]
  }
}

/** Takes arcs in order, and keeps count of them. */
class ListWriter {
  arcs = 0
  selfLoops = 0
  maxDegree = 0
  readonly histogram = new Array<number>(33).fill(0)
  readonly range = { min: Infinity, max: -Infinity, bytes: 1 }
  /** The vertex whose list is being written, and its first arc. */
  private vertex = 0
  private start = 0
  private readonly buffered = new Float64Array(BUFFERED_ARCS)
  private count = 0

  constructor(
    private readonly offsets: ColumnWriter,
    private readonly targets: ColumnWriter,
    private readonly weights: ColumnWriter | undefined,
    private readonly report: () => void,
  ) {
    offsets.uint64(0)
  }

  add(owner: number, neighbour: number, weight: number): void {
    if (owner !== this.vertex) this.moveTo(owner)
    if (owner === neighbour) this.selfLoops++
    this.targets.uint32(neighbour)
    this.arcs++
    if (!this.weights) return
    this.buffered[this.count++] = weight
    if (this.count === BUFFERED_ARCS) this.flush()
  }

  /** Ends the lists before this vertex's. */
  moveTo(vertex: number): void {
    while (this.vertex < vertex) {
      const degree = this.arcs - this.start
      this.histogram[32 - Math.clz32(degree)]++
      if (degree > this.maxDegree) this.maxDegree = degree
      this.offsets.uint64(this.arcs)
      this.start = this.arcs
      if ((++this.vertex & (VERTICES_PER_REPORT - 1)) === 0) this.report()
    }
  }

  flush(): void {
    const weights = this.buffered.subarray(0, this.count)
    widen(this.range, weights, 8)
    this.weights?.append(weights)
    this.count = 0
  }
}

/** Runs on one thread. */
export function mergeLists(thread: Thread, lists: Three<Lists>, merging: Merging) {
  const { folder, direction, vertices, isWeighted, arena } = merging
  const total = lists.reduce((sum, each) => sum + (each?.arcs ?? 0), 0)
  function report(): void {
    thread.throwIfStopped()
    const done = cursors.reduce((sum, { doneArcs }) => sum + doneArcs, 0)
    thread.progress(merging.directed ? `merging ${direction}-edges` : 'merging edges', done, total)
  }
  const cursors = lists.map(
    (each) => new ArcCursor(each?.arcs ? readerOf(each, direction, arena) : undefined, report),
  )
  const tally = { added: 0, removed: 0, reweighted: 0 }
  const files: StoreContents['files'] = {}
  function write(part: 'offsets' | 'targets' | 'weights', fill: (writer: ColumnWriter) => void) {
    files[`${direction}.${part}`] = ColumnWriter.with(join(folder, `${direction}.${part}`), fill)
  }
  let written: ListWriter | undefined
  write('offsets', (offsets) =>
    write('targets', (targets) => {
      function fill(weights?: ColumnWriter): void {
        written = new ListWriter(offsets, targets, weights, report)
        merge(cursors, written, merging, tally)
        written.moveTo(vertices)
        written.flush()
      }
      if (isWeighted) write('weights', fill)
      else fill()
    }),
  )
  const { arcs, selfLoops, range, maxDegree: max, histogram } = written as ListWriter
  const degrees = { max, histogram: histogram.slice(0, 33 - Math.clz32(max)) }
  return { files, tally, arcs, selfLoops, range, degrees }
}

function merge(
  [old, added, removed]: ArcCursor[],
  writer: ListWriter,
  { rule, directed }: Merging,
  tally: EdgeTally,
): void {
  const combine = RULES[rule]
  for (const cursor of [old, added, removed]) cursor.next()
  while (old.owner !== ABSENT || added.owner !== ABSENT) {
    const ahead = old.compare(added.owner, added.neighbour)
    const { owner, neighbour } = ahead <= 0 ? old : added
    const edges = directed || owner <= neighbour ? 1 : 0
    let isThere = ahead <= 0
    let weight = 0
    if (isThere) {
      weight = old.weight
      old.next()
      while (removed.compare(owner, neighbour) < 0) removed.next()
      isThere = removed.compare(owner, neighbour) !== 0
      if (!isThere) tally.removed += edges
    }
    if (ahead >= 0) {
      const before = weight
      weight = isThere ? combine(before, added.weight) : added.weight
      if (!isThere) tally.added += edges
      else if (!Object.is(before, weight)) tally.reweighted += edges
      isThere = true
      added.next()
    }
    if (isThere) writer.add(owner, neighbour, weight)
  }
}
