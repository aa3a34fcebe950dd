// The fast path of typed columns: a compiled loop that takes rows for as long as they are plain.

import { isUtf8 } from 'node:buffer'
import {
  type GraphSink,
  MAX_ID_BYTES,
  MAX_NAMED_BYTES,
  MAX_NAMED_EDGES,
} from '@graphmill/shard-format/internal'
import type { At } from '../base/loops.js'
import { addSpelledVertex } from '../text/ids.js'
import { type ColumnarLayout, placeOf } from './layout.js'
import type { ValueType } from './table.js'
import { type Region, roomFor, type Workspace } from './workspace.js'

/** As in ../assembly/column-edges.ts. */
const FORMS: Partial<Record<ValueType['kind'], number>> = {
  text: 0,
  bytes: 0,
  binary: 1,
  uuid: 2,
  signed: 3,
  unsigned: 4,
  'big-endian': 5,
  float: 6,
}
const [OTHER, NO_WEIGHT] = [7, 8]
/** Up to 10^22, a power of ten is exact in a double. */
const MOST_SCALE = 22

const scaleOf = (type: ValueType) => ('scale' in type ? type.scale : 0)

export const PLAIN_EDGES_ROOM = roomFor(
  16 * MAX_NAMED_EDGES,
  MAX_NAMED_BYTES,
  16 * MAX_NAMED_EDGES,
  8 * MAX_NAMED_EDGES,
  8,
)

export class PlainEdges {
  private readonly workspace: Workspace
  /** The source's, the target's and the weight's, among the columns that are read. */
  private readonly places: number[]
  private readonly forms: number
  private readonly divisor: number
  private readonly records: Uint32Array
  private readonly text: At
  private readonly spans: Uint32Array
  private readonly weights: Float64Array
  private readonly counts: Uint32Array
  /** Some id is no text, and the full rules will find which. */
  private hasFailed = false

  constructor(
    private readonly sink: GraphSink,
    { rules, columns }: ColumnarLayout,
    region: Region,
    /** The rows give vertices, and no edges. */
    private readonly wantsEnds: boolean,
  ) {
    const { source, target, weight } = rules.columns
    this.places = [source, target, weight].map((wanted) => placeOf(wanted, columns))
    const [from, to, by] = this.places.map((place): ValueType => columns[place]?.type)
    const formOf = (type: ValueType, mostScale: number) =>
      scaleOf(type) >= 0 && scaleOf(type) <= mostScale ? (FORMS[type.kind] ?? OTHER) : OTHER
    let weightForm = rules.weighted && !wantsEnds ? formOf(by, MOST_SCALE) : NO_WEIGHT
    if (weightForm === FORMS.text && rules.decimal === 'comma') weightForm = OTHER
    this.forms = formOf(from, 0) | (formOf(to, 0) << 8) | (weightForm << 16)
    this.divisor = rules.weighted ? Number(`1e${scaleOf(by)}`) : 1
    this.workspace = region.workspace
    this.records = region.words(4 * MAX_NAMED_EDGES)
    this.text = region.take(MAX_NAMED_BYTES)
    this.spans = region.words(4 * MAX_NAMED_EDGES)
    this.weights = new Float64Array(
      this.spans.buffer,
      region.take(8 * MAX_NAMED_EDGES),
      MAX_NAMED_EDGES,
    )
    this.counts = region.words(2)
  }

  /** Adds the entries from `first` up to one that needs the full rules, and returns their number. */
  add(columns: Uint32Array[], first: number, end: number): number {
    if (this.hasFailed) return 0
    const { sink, workspace, records, spans, weights, counts } = this
    const [sources, targets, values] = this.places.map(
      (place) => (columns[place]?.byteOffset ?? 0) + 8 * first,
    )
    const taken = workspace.loops.packColumnEdges(
      Math.min(end - first, MAX_NAMED_EDGES),
      sources,
      targets,
      values,
      this.forms,
      this.divisor,
      records.byteOffset,
      this.text,
      MAX_NAMED_BYTES,
      spans.byteOffset,
      weights.byteOffset,
      counts.byteOffset,
    )
    const named = taken - counts[0]
    const text = workspace.bytes.subarray(this.text, this.text + counts[1])
    this.hasFailed = named > 0 && (text.includes(0) || !isUtf8(text))
    if (this.hasFailed) return 0
    if (this.wantsEnds) this.addEnds(counts[0], text, named)
    else {
      if (named > 0)
        sink.addNamedEdges(text, spans.subarray(0, 4 * named), weights.subarray(0, named))
      if (named < taken) sink.addEdges(records.subarray(0, counts[0] * sink.stride))
    }
    return taken
  }

  private addEnds(numbered: number, text: Buffer, named: number): void {
    const { sink, records, spans } = this
    const sideOf = (end: number) => (end % 2) * sink.targetSide
    for (let end = 0; end < 2 * numbered; end++) sink.addVertex(records[end], sideOf(end))
    for (let end = 0; end < 2 * named; end++) {
      if (spans[2 * end + 1] - spans[2 * end] <= MAX_ID_BYTES)
        addSpelledVertex(sink, text, spans[2 * end], spans[2 * end + 1], sideOf(end))
    }
  }
}
