// The CRC-32 of each block of some data. zlib's takes longer than reading the data from a fast disk.

import { crc32 } from 'node:zlib'
import { CompiledLoops, copyBytes, createHeap, KIB, MIB } from '@graphmill/runtime/internal'

interface ChecksumLoops {
  startChecksums(state: number): void
  checksumPages(state: number, data: number, pages: number, seed: number): number
}

const LOOPS = new CompiledLoops<ChecksumLoops>('shard-format', import.meta.url)
const PAGE_BYTES = 4 * KIB
/** The loops' own part of their heap. A copy of the data follows, since they overwrite it. */
const STATE_BYTES = 16 * KIB
const COPIED_BYTES = 64 * KIB
/** Less does not repay compiling the loops. */
const LEAST_BYTES = 8 * MIB

let summedBytes = 0
let compiled: { buffer: SharedArrayBuffer; loops: ChecksumLoops } | null | undefined

function compile(): typeof compiled {
  const heap = createHeap(STATE_BYTES + COPIED_BYTES, { plainBytes: 0 })
  if (!heap.memory) return null
  const loops = LOOPS.on(heap)
  loops.startChecksums(0)
  return { buffer: heap.buffer, loops }
}

/** `blockBytes` is a power of two from 4 to 64 KiB. The last block may be shorter. */
export function forEachChecksum(
  { buffer, byteOffset, byteLength }: ArrayBufferView,
  blockBytes: number,
  seed: number,
  visit: (checksum: number, block: number) => void,
): void {
  summedBytes += byteLength
  if (compiled === undefined && summedBytes > LEAST_BYTES) compiled = compile()
  const wholeBytes = byteLength - (byteLength % blockBytes)
  let at = 0
  while (compiled && at < wholeBytes) {
    const bytes = Math.min(COPIED_BYTES, wholeBytes - at)
    copyBytes(compiled.buffer, STATE_BYTES, buffer, byteOffset + at, bytes)
    for (let data = STATE_BYTES; data < STATE_BYTES + bytes; data += blockBytes, at += blockBytes)
      visit(
        compiled.loops.checksumPages(0, data, blockBytes / PAGE_BYTES, seed) >>> 0,
        at / blockBytes,
      )
  }
  for (; at < byteLength; at += blockBytes) {
    const block = new Uint8Array(buffer, byteOffset + at, Math.min(blockBytes, byteLength - at))
    visit(crc32(block, seed), at / blockBytes)
  }
}
