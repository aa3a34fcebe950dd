// The walk of `walk.ts` over each codec. Each is compiled from its own text, so they share no code.

import type { Steps, Walk } from './steps.js'
import type { CodedLists, Compression, StoredLists } from './stored-lists.js'

/** Where a chunk starts in a list of several. */
type ChunkFinder = (vertex: number, skipped: number) => number

export function chunkFinder(
  { bytes, starts, chunkEdges }: CodedLists,
  offsets: Uint32Array,
): ChunkFinder {
  const view = new DataView(bytes.buffer)
  return (vertex, skipped) =>
    starts[vertex] +
    (skipped === 0
      ? 4 * Math.floor((offsets[vertex + 1] - offsets[vertex] - 1) / chunkEdges)
      : view.getUint32(starts[vertex] + 4 * (skipped / chunkEdges - 1), true))
}

/** Seven bits in each byte, the lowest first, and the eighth set if more follow. */
function byteWalk(
  list: StoredLists,
  coded: CodedLists,
  steps: Required<Steps>,
  findChunk: ChunkFinder,
): Walk {
  return (from, to, skipped, most) => {
    const { offsets, weights } = list
    const { bytes, starts, chunkEdges, isLocal } = coded
    const { isPartial, open, begin, step, isDone, close } = steps
    let sum = 0
    for (let item = from | 0, last = to | 0; item < last; item++) {
      const vertex = open(item)
      if (vertex < 0) continue
      let edge = offsets[vertex] + (isPartial ? skipped : 0)
      let end = offsets[vertex + 1]
      let at = end - offsets[vertex] > chunkEdges ? findChunk(vertex, skipped) : starts[vertex]
      if (isPartial && end - edge > most) end = edge + most
      let total = begin(item)
      for (let other = 0, nextChunk = edge; edge < end; edge++) {
        let byte = bytes[at++]
        let gap = byte & 127
        for (let shift = 7; byte >= 128; shift += 7) {
          byte = bytes[at++]
          gap |= (byte & 127) << shift
        }
        if (edge === nextChunk) {
          other = ((isLocal ? vertex : 0) + ((gap >>> 1) ^ -(gap & 1))) | 0
          nextChunk += chunkEdges
        } else other = (other + gap + 1) | 0
        total = step(total, vertex, other, weights === undefined ? 1 : weights[edge])
        if (isDone(total)) break
      }
      sum += close(total, vertex, item)
    }
    return sum
  }
}

/** Runs of gaps of one width, so that no gap needs a branch. A header has the width above six bits of length. */
function runWalk(
  list: StoredLists,
  coded: CodedLists,
  steps: Required<Steps>,
  findChunk: ChunkFinder,
): Walk {
  const words = new DataView(coded.bytes.buffer)
  return (from, to, skipped, most) => {
    const { offsets, weights } = list
    const { bytes, starts, chunkEdges, isLocal } = coded
    const { isPartial, open, begin, step, isDone, close } = steps
    const view = words
    let sum = 0
    for (let item = from | 0, last = to | 0; item < last; item++) {
      const vertex = open(item)
      if (vertex < 0) continue
      let edge = offsets[vertex] + (isPartial ? skipped : 0)
      let end = offsets[vertex + 1]
      let at = end - offsets[vertex] > chunkEdges ? findChunk(vertex, skipped) : starts[vertex]
      if (isPartial && end - edge > most) end = edge + most
      let total = begin(item)
      edges: for (let other = 0, nextChunk = edge; edge < end; ) {
        let byte = bytes[at++]
        let width = 0
        let mask = 0
        let stop = edge + 1
        if (edge === nextChunk) {
          let first = byte & 127
          for (let shift = 7; byte >= 128; shift += 7) {
            byte = bytes[at++]
            first |= (byte & 127) << shift
          }
          // It goes through the loop below as a run of no width.
          other = ((isLocal ? vertex : 0) + ((first >>> 1) ^ -(first & 1)) - 1) | 0
          nextChunk += chunkEdges
        } else {
          width = (byte >> 6) + 1
          mask = (-1 >>> (32 - 8 * width)) | 0
          stop = Math.min(end, stop + (byte & 63))
        }
        for (; edge < stop; edge++, at += width) {
          other = (other + (view.getInt32(at, true) & mask) + 1) | 0
          total = step(total, vertex, other, weights === undefined ? 1 : weights[edge])
          if (isDone(total)) break edges
        }
      }
      sum += close(total, vertex, item)
    }
    return sum
  }
}

/** Three bits in each half of a byte, the low half first, and the fourth set if more follow. */
function nibbleWalk(
  list: StoredLists,
  coded: CodedLists,
  steps: Required<Steps>,
  findChunk: ChunkFinder,
): Walk {
  const words = new DataView(coded.bytes.buffer)
  return (from, to, skipped, most) => {
    const { offsets, weights } = list
    const { starts, chunkEdges, isLocal } = coded
    const { isPartial, open, begin, step, isDone, close } = steps
    const view = words
    let sum = 0
    for (let item = from | 0, last = to | 0; item < last; item++) {
      const vertex = open(item)
      if (vertex < 0) continue
      let edge = offsets[vertex] + (isPartial ? skipped : 0)
      let end = offsets[vertex + 1]
      let at = end - offsets[vertex] > chunkEdges ? findChunk(vertex, skipped) : starts[vertex]
      if (isPartial && end - edge > most) end = edge + most
      let total = begin(item)
      for (let other = 0, half = 0, nextChunk = edge; edge < end; edge++) {
        const isFirst = edge === nextChunk
        if (isFirst) {
          at += half
          half = 0
        }
        let gap = 0
        // Up to six nibbles at once: cut after the last, and squeeze out the marks.
        for (let shift = 0, last = 0; last === 0; shift += 18) {
          const word = view.getInt32(at, true) >> (4 * half)
          const lasts = ~word & 0x888888
          last = lasts & -lasts
          const pairs = (word & (last - 1) & 0x070707) | ((word & (last - 1) & 0x707070) >> 1)
          gap |= ((pairs & 0x3f) | ((pairs & 0x3f00) >> 2) | ((pairs & 0x3f0000) >> 4)) << shift
          half += last === 0 ? 6 : (32 - Math.clz32(last)) >> 2
          at += half >> 1
          half &= 1
        }
        if (isFirst) {
          other = ((isLocal ? vertex : 0) + ((gap >>> 1) ^ -(gap & 1))) | 0
          nextChunk += chunkEdges
        } else other = (other + gap + 1) | 0
        total = step(total, vertex, other, weights === undefined ? 1 : weights[edge])
        if (isDone(total)) break
      }
      sum += close(total, vertex, item)
    }
    return sum
  }
}

export const CODED_WALKS = {
  byte: byteWalk,
  'byte-rle': runWalk,
  nibble: nibbleWalk,
} satisfies Record<Compression, unknown>
