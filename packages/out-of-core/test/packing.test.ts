import { Random } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { bytesBelow, pack, packed, unpack } from '../src/shards/packing.js'

// Only graphs too large for a test have numbers of four bytes in their shards.
test.each([2, 3, 4])('numbers of %i bytes are stored lowest byte first, and read back', (width) => {
  const limit = 2 ** (8 * width)
  const random = new Random(width)
  expect([bytesBelow(limit), bytesBelow(limit / 256 + 1)]).toEqual([width, width])
  for (let length = 1; length < 10; length++) {
    const numbers = Uint32Array.from({ length }, (_, i) =>
      i % 3 === 0 ? limit - 1 : random.below(2 ** 16) * (limit / 2 ** 16) + i,
    )
    pack(numbers, width)
    const bytes = Buffer.from(packed.buffer)
    expect([...numbers]).toEqual([...numbers.keys()].map((i) => bytes.readUIntLE(width * i, width)))
    const base = 2 ** 32 - limit
    const read = new Uint32Array(length)
    unpack(read, width, base)
    expect([...read]).toEqual([...numbers].map((number) => number + base))
  }
})
