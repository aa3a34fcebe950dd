import { crc32 } from 'node:zlib'
import type { File } from '@graphmill/runtime/internal'
import { BLOCK_BYTES, checksumOf } from '../files/checked-file.js'
import type { GraphInfo } from '../schema/graph-info.js'
import { StoreReader } from './store-reader.js'

/**
 * A reader that knows a graph's ids and none of its edges, for results of a graph that was never
 * imported. The file has the ids as ascending 64-bit integers, and must stay open.
 */
export function sealIds(file: File, graph: GraphInfo): StoreReader {
  const bytes = 8 * graph.vertices
  const block = new Uint8Array(BLOCK_BYTES)
  const checksums = new Uint32Array(Math.ceil(bytes / BLOCK_BYTES)).map((_, index) => {
    const data = block.subarray(0, bytes - index * BLOCK_BYTES)
    file.read(data, index * BLOCK_BYTES)
    return crc32(data)
  })
  file.write(checksums, bytes)
  const { path, descriptor } = file
  const checksum = checksumOf(checksums)
  return new StoreReader({
    graph,
    files: { 'ids.integers': { path, descriptor, bytes, checksum } },
  })
}
