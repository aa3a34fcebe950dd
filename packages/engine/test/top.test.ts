import { largestGroups, topVertices } from '@graphmill/engine'
import { Random } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'

const tableOf = (values) => ({
  store: { graph: { vertices: values.length } },
  columns: [{ name: 'value', kind: 'real', at: (rank) => values[rank] }],
})

/** By a stable sort. */
const sorted = (values, sign) =>
  Array.from(values, (value, rank) => ({ rank, value }))
    .filter(({ value }) => !Number.isNaN(value) && (sign > 0 || value < Infinity))
    .sort((a, b) => (a.value === b.value ? 0 : sign * (b.value - a.value)))

test('a top list is the start of a stable sort, whatever the values', () => {
  const random = new Random(5)
  const pool = [Number.NaN, Infinity, -Infinity, 0, -0, 1, -1, 2.5]
  for (let round = 0; round < 300; round++) {
    const values = Array.from({ length: random.below(40) }, () => pool[random.below(pool.length)])
    const count = round % 10 === 0 ? Infinity : random.below(45)
    expect(topVertices(tableOf(values), count)).toEqual(sorted(values, 1).slice(0, count))
    expect(topVertices(tableOf(values), count, 'lowest')).toEqual(
      sorted(values, -1).slice(0, count),
    )
  }
})

test('a list of several batches loses no row, and repeats none, among ties', () => {
  // Beyond the labels that are counted in one pass, too.
  const labels = Uint32Array.from({ length: 1_100_000 }, (_, rank) => rank - (rank % 7 === 1))
  const sizes = new Float64Array(labels.length)
  for (const label of labels) sizes[label]++
  const expected = sorted(sizes, 1).filter(({ value }) => value > 0)
  const found = largestGroups(tableOf(labels), Infinity)
  expect(found).toHaveLength(expected.length)
  const differs = ({ rank, value }, row) => rank !== found[row].rank || value !== found[row].value
  expect(expected.findIndex(differs)).toBe(-1)
})
