// The columns of a layout of shards, as docs/store-format.md specifies them.

import type { NumberArray } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import {
  ColumnFile,
  type LayoutLocation,
  placePages,
  VerifiedPages,
} from '@graphmill/shard-format/internal'
import { layoutEdges, type Orientation } from '../disk/orientation.js'
import { heaviestLoad, VERTEX_LOAD } from './intervals.js'
import { bytesBelow, PACKED_NUMBERS, pack, packed, unpack } from './packing.js'

/** A run's start within its block takes two bytes. */
export const MAX_BLOCK_EDGES = 2 ** 16

/**
 * What has a value of its own in memory, and so what the index by target lists. A layout by runs is for
 * programs that cannot tell a run's edges apart, and has no more of an edge than its target.
 */
export type ValueUnit = 'edge' | 'run'

/** The bytes of each kind of number in a layout. */
export interface Widths {
  vertex: number
  /** A vertex, counted from the first of its interval. */
  localVertex: number
  slot: number
  weight: number
}

/** In the order of the file. */
export type ShardColumns = Record<string, { per: ValueUnit; bytes: number }>

/** Plain data. */
export interface ShardShape {
  graph: GraphInfo
  orientation: Orientation
  blockEdges: number
  unit: ValueUnit
  columns: ShardColumns
  intervals: number
  runs: number
}

export type ShardLayout = ShardShape & LayoutLocation

/** No interval of several vertices has more than `load`. */
export const widthsOf = (
  graph: GraphInfo,
  orientation: Orientation,
  unit: ValueUnit,
  load: number,
): Widths => ({
  vertex: bytesBelow(graph.vertices),
  localVertex: bytesBelow(Math.min(graph.vertices, load / VERTEX_LOAD)),
  slot: bytesBelow(Math.max(load, heaviestLoad(graph, orientation))),
  weight: graph.weights && unit === 'edge' ? 8 : 0,
})

/** What every engine has of the edges that end in an interval. */
export const inShardColumns = ({ localVertex, slot, weight }: Widths): ShardColumns => ({
  runSources: { per: 'run', bytes: localVertex },
  runStarts: { per: 'run', bytes: 2 },
  targets: { per: 'edge', bytes: localVertex },
  weights: { per: 'edge', bytes: weight },
  byTarget: { per: 'edge', bytes: slot },
})

/** Blocks are numbered below this, with gaps. */
export const blockLimit = (edges: number, intervals: number, blockEdges: number) =>
  Math.floor(edges / blockEdges) + intervals ** 2 + 1

export function placeColumns(shape: ShardShape) {
  const { graph, intervals, columns } = shape
  const { vertices } = graph
  const counts = { edge: layoutEdges(graph, shape.orientation), run: shape.runs }
  const blocks = blockLimit(counts.edge, intervals, shape.blockEdges)
  return placePages<string>({
    header: 16,
    firstVertices: 8 * (intervals + 1),
    tileStarts: 8 * (intervals ** 2 + 1),
    firstRuns: 8 * blocks,
    firstSources: 4 * blocks,
    inEnds: 4 * vertices,
    outEnds: 4 * vertices,
    inDegrees: 4 * vertices,
    outDegrees: 4 * vertices,
    ranks: 4 * vertices,
    outWeights: graph.weights ? 8 * vertices : 0,
    ...Object.fromEntries(
      Object.entries(columns).map(([name, { per, bytes }]) => [name, bytes * counts[per]]),
    ),
  })
}

export class LayoutFile extends ColumnFile<string> {
  readonly verified: VerifiedPages

  /** With `verifiedBits`, a run's threads checksum a page only when it is first read. */
  constructor(
    readonly handle: ShardLayout,
    verifiedBits: Int32Array = new Int32Array(0),
  ) {
    super(handle, placeColumns(handle))
    this.verified = new VerifiedPages(this.file, verifiedBits)
  }

  override read(column: string, into: NumberArray, position: number): void {
    const start = this.starts[column] + position * into.BYTES_PER_ELEMENT
    if (this.verified.has(start, into.byteLength)) {
      this.file.read(into, start)
      this.bytesRead += into.byteLength
      return
    }
    super.read(column, into, position)
    this.verified.add(start, into.byteLength)
  }

  /** Of a column of whole numbers, with `base` added to each. */
  readNumbers(column: string, into: Uint32Array, position: number, base = 0): void {
    this.inPieces(column, into, position, (piece, bytes, at, width) => {
      this.read(column, bytes, at)
      unpack(piece, width, base)
    })
  }

  /** For the builder. */
  writeNumbers(column: string, from: Uint32Array, position: number): void {
    this.inPieces(column, from, position, (piece, bytes, at, width) => {
      pack(piece, width)
      this.write(column, bytes, at)
    })
  }

  /** For the builder, before there are checksums. */
  readNumbersBack(column: string, into: Uint32Array, position: number): void {
    this.inPieces(column, into, position, (piece, bytes, at, width) => {
      this.readBack(column, bytes, at)
      unpack(piece, width, 0)
    })
  }

  private inPieces(
    column: string,
    numbers: Uint32Array,
    position: number,
    move: (piece: Uint32Array, bytes: Uint8Array, at: number, width: number) => void,
  ): void {
    const width = this.handle.columns[column].bytes
    for (let done = 0; done < numbers.length; done += PACKED_NUMBERS) {
      const piece = numbers.subarray(done, done + PACKED_NUMBERS)
      move(piece, packed.subarray(0, width * piece.length), width * (position + done), width)
    }
  }
}
