// A first sketch of a component, in which distances follow hops (Brandes and Pich's Pivot MDS, 2006).
// From a random start, forces alone leave a mesh or a road network twisted.

import type { Random } from '@graphmill/runtime/internal'
import type { Point } from './component.js'

const MOST_PIVOTS = 24
const POWER_ROUNDS = 100

type Vector = Float64Array

const dot = (a: Vector, b: Vector) => a.reduce((sum, each, i) => sum + each * b[i], 0)
const meanOf = (vector: Vector) => vector.reduce((sum, each) => sum + each, 0) / vector.length

function hopsFrom(pivot: number, neighbours: number[][]): Vector {
  const hops = new Float64Array(neighbours.length).fill(-1)
  hops[pivot] = 0
  const queue = [pivot]
  for (const mark of queue)
    for (const other of neighbours[mark]) {
      if (hops[other] >= 0) continue
      hops[other] = hops[mark] + 1
      queue.push(other)
    }
  return hops
}

/** The squared hops from pivots that lie far apart, centred both ways. */
function columnsOf(neighbours: number[][], random: Random): Vector[] {
  const { length } = neighbours
  const nearest = new Float64Array(length).fill(Infinity)
  const columns: Vector[] = []
  for (let pivot = random.below(length); columns.length < Math.min(MOST_PIVOTS, length); ) {
    const hops = hopsFrom(pivot, neighbours)
    for (const [mark, each] of hops.entries()) nearest[mark] = Math.min(nearest[mark], each)
    pivot = nearest.indexOf(nearest.reduce((a, b) => Math.max(a, b)))
    const squares = hops.map((each) => each * each)
    const mean = meanOf(squares)
    columns.push(squares.map((each) => each - mean))
  }
  for (let mark = 0; mark < length; mark++) {
    const mean = columns.reduce((sum, column) => sum + column[mark], 0) / columns.length
    for (const column of columns) column[mark] -= mean
  }
  return columns
}

/** A matrix's strongest eigenvector, or with one given, the next. */
function axisOf(matrix: Vector[], random: Random, first?: Vector): Vector {
  let axis = Float64Array.from(matrix, () => random.fraction() - 0.5)
  for (let round = 0; round < POWER_ROUNDS; round++) {
    const next = Float64Array.from(matrix, (row) => dot(row, axis))
    const shared = first ? dot(next, first) : 0
    const rest = next.map((each, i) => each - shared * (first?.[i] ?? 0))
    const length = Math.sqrt(dot(rest, rest)) || 1
    axis = rest.map((each) => each / length)
  }
  return axis
}

/** `neighbours` are those of a connected graph. Each coordinate has a deviation of 1, or of 0. */
export function sketch(neighbours: number[][], random: Random): Point[] {
  const columns = columnsOf(neighbours, random)
  const products = columns.map((a) => Float64Array.from(columns, (b) => dot(a, b)))
  const first = axisOf(products, random)
  const [xs, ys] = [first, axisOf(products, random, first)].map((axis) => {
    const places = columns[0].map((_, mark) =>
      columns.reduce((sum, column, i) => sum + axis[i] * column[mark], 0),
    )
    const deviation = Math.sqrt(dot(places, places) / places.length) || 1
    return places.map((each) => each / deviation)
  })
  return Array.from(xs, (x, mark) => ({ x, y: ys[mark] }))
}
