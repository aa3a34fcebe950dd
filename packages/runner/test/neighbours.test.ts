import { expect, test } from 'vitest'
import { neighboursInPieces } from '../src/questions/neighbours.js'

test.each([8, 40, 404, 4000])('neighbours come in order, each once, through %i bytes', (bytes) => {
  const store = { rankOfVertex: (vertex) => (37 * vertex) % 101 }
  // Both directions have the first half of them.
  const list = Array.from({ length: 151 }, (_, arc) => arc % 101)
  const edges = {
    degree: () => list.length,
    forEach: (_, visit) => list.map((each) => visit(each)),
  }
  const pieces = Array.from(neighboursInPieces(store, edges, 0, bytes), (piece) => [...piece])
  expect(pieces.flat()).toEqual([...Array(101).keys()])
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThanOrEqual(bytes / 4)
})
