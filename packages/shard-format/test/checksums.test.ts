import { crc32 } from 'node:zlib'
import { Random } from '@graphmill/runtime/internal'
import { forEachChecksum } from '@graphmill/shard-format/internal'
import { expect, test } from 'vitest'

// So much that the compiled loops take over.
const random = new Random(1)
const data = new Uint8Array(new Uint32Array(2_500_000).map(() => random.below(2 ** 32)).buffer)

test.each([
  [4096, 0, 0],
  [4096, 0xfedcba98, 3],
  [65_536, 0, 12],
  [65_536, 7, 0],
])(
  "blocks of %i bytes, from the seed %i and the byte %i, get zlib's checksums",
  (size, seed, from) => {
    const bytes = data.subarray(from)
    const expected = Array.from({ length: Math.ceil(bytes.length / size) }, (_, block) =>
      crc32(bytes.subarray(block * size, (block + 1) * size), seed),
    )
    const found = []
    forEachChecksum(bytes, size, seed, (checksum, block) => {
      found[block] = checksum
    })
    expect(found).toEqual(expected)
  },
)
