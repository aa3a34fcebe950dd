// From a store's lists to coded ones. They are read twice, a window at a time, once for their sizes
// and once to write them, so the plain form is never in memory.

import { ResourceError, type Thread } from '@graphmill/runtime'
import { Arena, formatBytes, option, say } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import { arcCount, type EdgeDirection, ListScanner } from '@graphmill/shard-format/internal'
import { balancedRanges } from '../ranges.js'
import { Encoder, RUN_COST } from './encoder.js'
import { type CodedLists, type Compression, PADDING_BYTES } from './stored-lists.js'

/** The longest typed array that Node 20 allows. */
export const MAX_CODED_BYTES = 2 ** 32 - PADDING_BYTES
const WORK_PER_RANGE = 2 ** 19

export interface Coding {
  codec: Compression
  chunkEdges: number
}

/** Collective. */
export function compressLists(
  thread: Thread,
  store: StoreReader,
  direction: EdgeDirection,
  offsets: Uint32Array,
  { codec, chunkEdges }: Coding,
): CodedLists {
  const { vertices, order } = store.graph
  const isLocal = order !== 'degree'
  const scanner = new ListScanner(
    store,
    direction,
    new Arena(new ArrayBuffer(ListScanner.BYTES)),
    false,
  )
  const encoder = new Encoder(codec, chunkEdges)
  const { chunk } = encoder
  const starts = thread.allocate(Uint32Array, vertices)
  const ranges = balancedRanges([{ offsets }], vertices, WORK_PER_RANGE)
  let bytes: Uint8Array | undefined
  let [vertex, count, chunks, length] = [0, 0, 0, 0]

  function closeChunk(): void {
    const size = encoder.encode(count, isLocal ? vertex : 0)
    if (bytes) {
      const [from, to, start] = [encoder.bytes, bytes, starts[vertex]]
      for (let i = 0; chunks > 0 && i < 4; i++)
        to[start + 4 * (chunks - 1) + i] = length >>> (8 * i)
      for (let i = 0, at = start + length; i < size; i++) to[at + i] = from[i]
    }
    length += size
    chunks++
    count = 0
  }
  function take(targets: Uint32Array, from: number, to: number): void {
    for (let edge = from; edge < to; ) {
      const [at, some] = [count, Math.min(to - edge, chunkEdges - count)]
      for (let i = 0; i < some; i++) chunk[at + i] = targets[edge + i]
      edge += some
      count += some
      if (count === chunkEdges) closeChunk()
    }
  }
  const pass = (phase: string) =>
    thread.forEachChunk(ranges.length - 1, (range) => {
      thread.progress(phase, range, ranges.length)
      for (vertex = ranges[range]; vertex < ranges[range + 1]; vertex++) {
        length =
          4 * Math.max(0, Math.floor((offsets[vertex + 1] - offsets[vertex] - 1) / chunkEdges))
        chunks = 0
        scanner.scan(vertex, take)
        if (count > 0) closeChunk()
        if (!bytes) starts[vertex] = Math.min(length, 2 ** 32 - 1)
      }
    })

  pass('measuring lists')
  const total = thread.broadcast(() => {
    let sum = 0
    for (let each = 0; each < vertices; each++) {
      const size = starts[each]
      starts[each] = sum
      sum += size
    }
    return sum
  })
  if (total > MAX_CODED_BYTES)
    throw new ResourceError(
      say`The ${direction}-edges take ${formatBytes(total)} with the codec ${codec}, and its limit is 4 GiB. Use another codec, or ${option('engine', 'vpart')}.`,
    )
  bytes = thread.allocate(Uint8Array, total + PADDING_BYTES)
  pass('compressing lists')
  return { codec, bytes, starts, chunkEdges, isLocal }
}

/** The most that so many gaps with this mean can take each: a bound that is concave, so it holds for any spread. */
function bytesPerGap(codec: Compression, meanGap: number): number {
  if (codec === 'byte-rle') {
    const withWidth = (width: number) => width + (4 + 2 * RUN_COST) * (meanGap / 256 ** width)
    return 1 / 64 + Math.min(4, ...[1, 2, 3].map(withWidth))
  }
  const [bits, bytes] = codec === 'byte' ? [7, 1] : [3, 0.5]
  const units = Math.max(0, Math.floor(Math.log2(meanGap) / bits))
  const [low, high] = [units === 0 ? 0 : 2 ** (bits * units), 2 ** (bits * (units + 1))]
  return bytes * (units + 1 + (meanGap - low) / (high - low))
}

/** No lists of these lengths take more, with their starts. */
export function mostCodedBytes(
  graph: GraphInfo,
  direction: EdgeDirection,
  { codec, chunkEdges }: Coding,
): number {
  const { vertices } = graph
  const { histogram } = graph.degrees[direction]
  const chunkBytes = bytesPerGap(codec, 2 * vertices) + (codec === 'byte' ? 0 : 1)
  // Edges beyond each bin's least go to the shortest lists, where they cost most.
  let spare = histogram.reduce(
    (left, count, bin) => left - count * Math.floor(2 ** (bin - 1)),
    arcCount(graph),
  )
  let bytes = 4 * vertices + PADDING_BYTES + ((chunkBytes + 4) * arcCount(graph)) / chunkEdges
  for (let bin = 1; bin < histogram.length; bin++) {
    const [lists, least] = [histogram[bin], 2 ** (bin - 1)]
    if (lists === 0) continue
    const extra = Math.min(spare, lists * (least - 1))
    const gaps = lists * (least - 1) + extra
    spare -= extra
    bytes +=
      lists * chunkBytes + (gaps > 0 ? gaps * bytesPerGap(codec, (vertices * lists) / gaps) : 0)
  }
  return Math.ceil(bytes)
}
