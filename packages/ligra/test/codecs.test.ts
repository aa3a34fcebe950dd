import { createJob } from '@graphmill/algorithms'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { decoderOf } from '../src/codecs/decoder.js'
import { Encoder } from '../src/codecs/encoder.js'
import { PADDING_BYTES } from '../src/codecs/stored-lists.js'
import { times, valuesOf, withGraph } from './support.js'

function encoded(codec, list, origin) {
  const encoder = new Encoder(codec, list.length)
  encoder.chunk.set(list)
  return [...encoder.bytes.subarray(0, encoder.encode(list.length, origin))]
}

// From 10, the list is a difference of -2, which folds to 3, and gaps of 0 and 300.
test.each([
  ['byte', [3, 0, 0x80 | 44, 2]],
  ['byte-rle', [3, 0x41, 0, 0, 44, 1]],
  ['nibble', [0x03, 0xdc, 0x04]],
])('%s has the bytes that its description gives', (codec, bytes) => {
  expect(encoded(codec, [8, 9, 310], 10)).toEqual(bytes)
})

describe.each(['byte', 'byte-rle', 'nibble'])('%s', (codec) => {
  test('decodes gaps of every width', () => {
    const vertex = fc.integer({ min: 1, max: 31 }).chain((bits) => fc.nat(2 ** bits - 1))
    const lists = fc.uniqueArray(vertex, { minLength: 1, maxLength: 400, size: 'max' })
    const property = fc.property(lists, fc.integer({ min: 1, max: 600 }), (list, most) => {
      list.sort((a, b) => a - b)
      const bytes = Uint8Array.from([...encoded(codec, list, 0), ...Array(PADDING_BYTES).fill(255)])
      const coded = { codec, bytes, starts: Uint32Array.of(0), chunkEdges: 512, isLocal: false }
      const window = new Uint32Array(list.length)
      const count = decoderOf({ coded, offsets: Uint32Array.of(0, list.length) }, window)(
        0,
        0,
        most,
      )
      expect([...window.subarray(0, count)]).toEqual(list.slice(0, most))
    })
    fc.assert(property, { seed: 1, numRuns: 150 })
  })

  test.each([255, 65_535, 0.5, 0.1, -3])('keeps a weight of %d exactly', (weight) =>
    withGraph(
      {
        edges: [
          [0, 1, weight],
          [1, 2, 0],
        ],
        codec,
      },
      async (graph, store) => {
        expect(valuesOf(await graph.run(createJob('sssp', { source: 0 }, store)))).toEqual([
          0,
          weight,
          weight,
        ])
      },
    ),
  )

  test('holds close neighbours in about a byte each', () => {
    const edges = times(40_000, (i) => [i % 200, Math.floor(i / 200)])
    return withGraph({ edges, codec, order: 'input' }, async (graph, store) => {
      const { statistics } = await graph.run(createJob('wcc', {}, store))
      expect(statistics.graphBytes).toBeLessThan(2 * 1.1 * edges.length)
    })
  })
})
