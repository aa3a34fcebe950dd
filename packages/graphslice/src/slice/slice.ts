// One worker's part of a graph.
//
// Its vertices have indices from 0. Separator i is vertex i's PreSeparator, which is empty for a
// hub; the PostSeparators follow. An edge ends in a slot: a vertex's index, or beyond those a ghost,
// which stands for another worker's vertex and is where the PreCombiner gathers messages for it.
//
// A slice that has been edited has gaps between its separators, further ghosts at the end, and in a
// hub's PreSeparator the edges that it has gained.

import { type ArrayType, adviseHugePages, type NumberArray } from '@graphmill/runtime/internal'
import type { RecordReader, RecordWriter } from '@graphmill/shard-format/internal'
import { roomyArray } from './growing.js'

export interface Slice extends Separators {
  /** By index. Degrees and weights are the graph's, whichever way the separators run. */
  outDegrees: Uint32Array
  inDegrees: Uint32Array
  /** Empty without weights, as `weights` is. */
  outWeights: Float64Array
}

export interface Separators {
  /** By index. */
  ranks: Uint32Array
  /** Where each separator's edges start, and where those of all end. */
  offsets: Uint32Array
  /** Where each one's end. Until there are edits, this is a view of the offsets. */
  ends: Uint32Array
  slots: Uint32Array
  weights: Float64Array
  /** Ghosts, owner by owner: where each owner's start, their ranks, and their indices there. */
  ghostStarts: Uint32Array
  ghostRanks: Uint32Array
  ghostIndices: Uint32Array
  /** The same for the hubs of the PostSeparators. */
  postStarts: Uint32Array
  postRanks: Uint32Array
  postIndices: Uint32Array
  /** For each hub among the vertices: the workers with its edges, and its position among our hubs there. */
  fanOffsets: Uint32Array
  fanWorkers: Uint32Array
  fanPositions: Uint32Array
}

const WEIGHTS = ['outWeights', 'weights'] as const
const WORDS = [
  'ranks',
  'outDegrees',
  'inDegrees',
  'offsets',
  'slots',
  'ghostStarts',
  'ghostRanks',
  'ghostIndices',
  'postStarts',
  'postRanks',
  'postIndices',
  'fanOffsets',
  'fanWorkers',
  'fanPositions',
] as const

/** With a number for each edge, and room for edits. */
export function edgeArray<T extends NumberArray>(Type: ArrayType<T>, length: number): T {
  const array = roomyArray(Type, length)
  adviseHugePages(array.buffer as SharedArrayBuffer, array.byteLength)
  return array
}

/** Without its `ends`. */
export function writeSlice(writer: RecordWriter, slice: Slice): void {
  for (const name of [...WORDS, ...WEIGHTS]) writer.array(slice[name])
}

export function readSlice(reader: RecordReader): Slice {
  const slice = {} as Slice
  const read = <T extends NumberArray>(Type: ArrayType<T>, name: string) =>
    name === 'slots' || name === 'weights'
      ? reader.into((bytes) => edgeArray(Type, bytes / Type.BYTES_PER_ELEMENT))
      : reader.array(Type)
  for (const name of WORDS) slice[name] = read<Uint32Array>(Uint32Array, name)
  for (const name of WEIGHTS) slice[name] = read<Float64Array>(Float64Array, name)
  slice.ends = slice.offsets.subarray(1)
  return slice
}

export function edgeCount({ offsets, ends }: Slice): number {
  let count = 0
  for (let separator = 0; separator < ends.length; separator++)
    count += ends[separator] - offsets[separator]
  return count
}

export const sourceOf = ({ ranks, postRanks }: Slice, separator: number) =>
  separator < ranks.length ? ranks[separator] : postRanks[separator - ranks.length]

export const targetOf = ({ ranks, ghostRanks }: Slice, slot: number) =>
  slot < ranks.length ? ranks[slot] : ghostRanks[slot - ranks.length]

/** The worker whose stretch holds a position. */
export function ownerAt(starts: Uint32Array, position: number): number {
  let low = 0
  for (let high = starts.length - 2; low < high; ) {
    const middle = (low + high + 1) >> 1
    if (starts[middle] <= position) low = middle
    else high = middle - 1
  }
  return low
}
