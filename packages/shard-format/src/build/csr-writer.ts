import { InputError } from '@graphmill/runtime'
import { type Arena, option, say } from '@graphmill/runtime/internal'
import {
  type DegreeSummary,
  type EdgeDirection,
  UNIT_WEIGHTS,
  weightBytes,
} from '../schema/graph-info.js'
import { sortArcs } from './arc-sort.js'
import type { ArcSource, DuplicateRule, SortedPiece } from './arcs.js'
import type { NumberingContext } from './numbering.js'
import { Spill, type SpillSite } from './spill.js'

const BUFFERED_OFFSETS = 2 ** 13
const DEGREE_BINS = 33
/** The source with which a table of lists ends. */
const NO_SOURCE = 2 ** 32 - 1

export interface CsrSummary {
  arcs: number
  selfLoops: number
  weights: typeof UNIT_WEIGHTS
  degrees: DegreeSummary
}

type ListContext = SpillSite & Pick<NumberingContext, 'loops' | 'columns' | 'stride'>

interface Sorting {
  direction: EdgeDirection
  vertices: number
  duplicates: DuplicateRule
  /** This thread's own memory. */
  arena: Arena
  /** What progress calls the arcs. */
  edges: string
}

/** Collective. Sorts arcs into one direction's files. */
export function writeSorted(context: ListContext, arcs: ArcSource, sorting: Sorting): CsrSummary {
  const { thread, loops, stride } = context
  const { direction, vertices, duplicates, arena, edges } = sorting
  const writer = new CsrWriter(context, direction, vertices, arena)
  Spill.with(context, 'buckets', (spill) =>
    sortArcs(thread, arcs, {
      loops,
      vertices,
      stride,
      duplicates,
      arena,
      spill,
      emit(piece) {
        writer.append(piece)
        thread.progress(`sorting ${edges}`, writer.arcs, arcs.count)
      },
    }),
  )
  return writer.finish()
}

function widest(weights: Float64Array, leastBytes: number): number {
  let bytes = leastBytes
  for (let i = 0; i < weights.length && bytes < 8; i++)
    bytes = Math.max(bytes, weightBytes(weights[i]))
  return bytes
}

/** Turns the sorted pieces of `sortArcs` into one direction's files, all threads writing at once. */
class CsrWriter {
  /** Arcs written so far, by all threads. */
  arcs = 0
  /** Offsets are written for the vertices below this one. */
  private nextVertex = 0
  private selfLoops = 0
  private minWeight = Infinity
  private maxWeight = -Infinity
  private weightBytes = 1
  private readonly offsets: BigUint64Array
  private readonly bins: Uint32Array

  constructor(
    private readonly context: ListContext,
    private readonly direction: EdgeDirection,
    private readonly vertices: number,
    arena: Arena,
  ) {
    this.offsets = arena.take(BigUint64Array, BUFFERED_OFFSETS + 1)
    this.bins = arena.take(Uint32Array, DEGREE_BINS)
  }

  /** Collective. */
  append(piece: SortedPiece | undefined): void {
    const { direction } = this
    const { thread, columns, stride } = this.context
    const pieces = thread.gatherEach(piece ? [piece.arcs, piece.lastSource + 1] : [0, 0])
    let firstArc = 0
    let firstVertex = 0
    for (let index = 0; index < thread.count; index++) {
      if (index === thread.index) [firstArc, firstVertex] = [this.arcs, this.nextVertex]
      this.arcs += pieces[index][0]
      this.nextVertex = Math.max(this.nextVertex, pieces[index][1])
    }
    if (!piece) return
    const { buffer } = this.offsets
    const { arcs, targets, weights } = piece
    this.writeOffsets(piece.lists, firstVertex, piece.lastSource + 1, firstArc)
    columns.write(`${direction}.targets`, new Uint32Array(buffer, targets, arcs), 4 * firstArc)
    if (stride === 4) {
      const column = new Float64Array(buffer, weights, arcs)
      columns.write(`${direction}.weights`, column, 8 * firstArc)
      if (direction === 'out') this.weightBytes = widest(column, this.weightBytes)
    }
    this.selfLoops += piece.selfLoops
    this.minWeight = Math.min(this.minWeight, piece.minWeight)
    this.maxWeight = Math.max(this.maxWeight, piece.maxWeight)
  }

  /** Collective. */
  finish(): CsrSummary {
    const { arcs, bins } = this
    const { thread } = this.context
    bins.set([NO_SOURCE, 0])
    if (thread.isLeader)
      this.writeOffsets(bins.byteOffset, this.nextVertex, this.vertices + 1, arcs)
    const selfLoops = thread.sum(this.selfLoops)
    const weights = {
      min: thread.min(this.minWeight),
      max: thread.max(this.maxWeight),
      bytes: thread.max(this.weightBytes),
    }
    if (Number.isNaN(weights.min)) {
      throw new InputError(
        say`A repeated edge has the weights inf and -inf, which have no sum. Use ${option('duplicates', 'min')} or max.`,
      )
    }
    const degrees = this.summariseDegrees()
    return { arcs, selfLoops, weights: arcs > 0 ? weights : UNIT_WEIGHTS, degrees }
  }

  private writeOffsets(lists: number, from: number, to: number, firstArc: number): void {
    const { loops, columns } = this.context
    for (let first = from, list = lists; first < to; first += BUFFERED_OFFSETS) {
      const offsets = this.offsets.subarray(0, Math.min(BUFFERED_OFFSETS, to - first))
      list += loops.listOffsets(list, first, offsets.length, firstArc, offsets.byteOffset)
      columns.write(`${this.direction}.offsets`, offsets, 8 * first)
    }
  }

  /** Collective. */
  private summariseDegrees(): DegreeSummary {
    const { offsets, bins } = this
    const { thread, loops, columns } = this.context
    let longest = 0
    bins.fill(0)
    thread.forEachRange(this.vertices, BUFFERED_OFFSETS, (from, to) => {
      columns.read(`${this.direction}.offsets`, offsets.subarray(0, to - from + 1), 8 * from)
      longest = Math.max(longest, loops.binDegrees(offsets.byteOffset, to - from, bins.byteOffset))
    })
    const max = thread.max(longest)
    const parts = thread.gather([...bins.subarray(0, DEGREE_BINS - Math.clz32(max))])
    const histogram = parts.reduce((sums, part) => sums.map((sum, bin) => sum + part[bin]))
    return { max, histogram }
  }
}
