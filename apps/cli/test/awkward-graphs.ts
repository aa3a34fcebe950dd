// Graphs of the shapes that take most memory, written as edge lists.

import { closeSync, openSync, writeSync } from 'node:fs'
import { Random } from '@graphmill/runtime/internal'

export function writeEdges(path, count, edgeAt) {
  const file = openSync(path, 'w')
  for (let first = 0; first < count; first += 10_000) {
    const length = Math.min(10_000, count - first)
    writeSync(file, Array.from({ length }, (_, i) => `${edgeAt(first + i)}\n`).join(''))
  }
  closeSync(file)
}

const url = (number) => `https://example.org/${String(number).padStart(50, 'x')}`

/** Each makes the function that gives an edge of a graph of about `edges` edges. Its first vertex is busy. */
export const SHAPES = {
  skewed(edges) {
    const random = new Random(1)
    const vertex = () => random.below(1 + random.below(1 + random.below(edges / 8)))
    return (index) => `${index && vertex()} ${vertex()} ${1 + random.below(255)}`
  },
  star: () => (index) => `0 ${index + 1} ${1 + (index % 5)}`,
  'long ids'(edges) {
    const random = new Random(2)
    const vertex = () => url(random.below(edges / 2))
    return (index) => `${index < 20 ? url(0) : vertex()} ${vertex()} ${1 + random.below(5)}`
  },
}
