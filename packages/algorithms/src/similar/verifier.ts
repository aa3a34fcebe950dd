import type { Check, Verifier } from '../shared/check.js'
import { type Lists, listOf, simpleGraphBytes } from '../shared/lists.js'
import type { Measure } from './measures.js'

interface Parameters {
  measure: Measure
  best: number
}

/** Sums of logarithms that differ by less than this share may stand in either order. */
const ROUNDING = 1e-9

/**
 * Takes a likeness from the other vertex's list, in which it looks for the neighbours of the first.
 * Without a source it does so for each row, and counts the paths of two hops to see that no better
 * vertex was left out.
 */
export const verifier: Verifier<Parameters> = {
  bytes: simpleGraphBytes,
  verify(check) {
    const { source, values } = check
    const comparison = new Comparison(check.loadSimple(), check.parameters.measure)
    const expected = new Float64Array(values.length)
    if (source !== undefined) {
      comparison.startFrom(source)
      for (const other of values.keys()) {
        check.progress(other, values.length)
        expected[other] = comparison.byIntersection(other)
      }
      check.expectValues(expected)
    }
    for (const vertex of values.keys()) {
      if (source === undefined) check.progress(vertex, values.length)
      if (source === undefined) expected[vertex] = checkRows(check, comparison, vertex)
      else if (vertex === source) checkRows(check, comparison, vertex)
      else if (check.edgesFrom(vertex).length > 0) check.fail(vertex, 'has rows, but is no source')
    }
    check.expectValues(expected)
  },
}

/** Returns the highest likeness. */
function checkRows(check: Check<Parameters>, comparison: Comparison, vertex: number): number {
  const { ranks, parameters } = check
  const rounding = parameters.measure === 'adamic-adar' ? ROUNDING : 0
  const rows = check.edgesFrom(vertex)
  if (rows.length > parameters.best) check.fail(vertex, `has ${rows.length} rows`)
  comparison.startFrom(vertex)
  let last = { target: -1, value: Infinity }
  const followsLast = (target: number, value: number) =>
    value < last.value || (value === last.value && ranks[target] > ranks[last.target])
  for (const row of rows) {
    const likeness = comparison.byIntersection(row.target)
    if (likeness === 0 || !(Math.abs(row.value - likeness) <= rounding * likeness))
      check.fail(vertex, `has a row with ${row.value}, where the likeness is ${likeness}`)
    if (!followsLast(row.target, row.value)) check.fail(vertex, 'has its rows in the wrong order')
    last = row
  }
  const listed = new Set(rows.map(({ target }) => target))
  const isFull = rows.length === parameters.best
  if (listed.size < rows.length) check.fail(vertex, 'has a row twice')
  comparison.forEachAlike((other, likeness) => {
    if (!(isFull && followsLast(other, likeness * (1 - rounding))) && !listed.has(other))
      check.fail(vertex, `lacks a row for a vertex whose likeness is ${likeness}`)
  })
  return rows[0]?.value ?? 0
}

/** Compares one vertex at a time with the others. */
class Comparison {
  private vertex = -1
  /** The latest vertex that each is a neighbour of. */
  private readonly marks: Int32Array
  private readonly sums: Float64Array

  constructor(
    private readonly lists: Lists,
    private readonly measure: Measure,
  ) {
    this.marks = new Int32Array(lists.offsets.length).fill(-1)
    this.sums = new Float64Array(lists.offsets.length)
  }

  startFrom(vertex: number): void {
    this.vertex = vertex
    for (const other of listOf(this.lists, vertex)) this.marks[other] = vertex
  }

  byIntersection(other: number): number {
    const { offsets, targets } = this.lists
    let sum = 0
    for (let arc = offsets[other]; arc < offsets[other + 1]; arc++)
      if (this.marks[targets[arc]] === this.vertex) sum += this.worthOf(targets[arc])
    return other === this.vertex || sum === 0 ? 0 : this.likenessOf(other, sum)
  }

  forEachAlike(visit: (other: number, likeness: number) => void): void {
    const { lists, sums, vertex } = this
    const { offsets, targets } = lists
    const others: number[] = []
    for (const middle of listOf(lists, vertex)) {
      const worth = this.worthOf(middle)
      for (let arc = offsets[middle], end = offsets[middle + 1]; arc < end; arc++) {
        if (sums[targets[arc]] === 0) others.push(targets[arc])
        sums[targets[arc]] += worth
      }
    }
    for (const other of others) {
      if (other !== vertex) visit(other, this.likenessOf(other, sums[other]))
      sums[other] = 0
    }
  }

  private degreeOf(vertex: number): number {
    return this.lists.offsets[vertex + 1] - this.lists.offsets[vertex]
  }

  private worthOf(middle: number): number {
    return this.measure === 'adamic-adar' ? 1 / Math.log(this.degreeOf(middle)) : 1
  }

  private likenessOf(other: number, sum: number): number {
    if (this.measure !== 'jaccard') return sum
    return sum / (this.degreeOf(this.vertex) + this.degreeOf(other) - sum)
  }
}
