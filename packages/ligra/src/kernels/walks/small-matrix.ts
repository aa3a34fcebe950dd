// The few rows and columns onto which Arnoldi's method projects a graph. Every thread has its own.

const MOST_SQUARINGS = 36
/** These give the largest eigenvalue's size to about six digits. */
const SQUARINGS_FOR_RADIUS = 24

/** Square, row after row. */
type Matrix = Float64Array

export interface Leading {
  /** Of length 1. */
  vector: Float64Array
  value: number
  /** How far these are from an eigenpair. It stays large if complex eigenvalues lead. */
  residual: number
}

function largestEntry(matrix: Matrix): number {
  let largest = 0
  for (let i = 0; i < matrix.length; i++) largest = Math.max(largest, Math.abs(matrix[i]))
  return largest
}

/** Of the matrix over its largest entry, so that nothing overflows. */
function squared(matrix: Matrix, size: number): Matrix {
  const factor = 1 / (largestEntry(matrix) || 1) ** 2
  const square = new Float64Array(size * size)
  for (let row = 0; row < size * size; row += size)
    for (let k = 0; k < size; k++) {
      const entry = factor * matrix[row + k]
      for (let column = 0; column < size; column++)
        square[row + column] += entry * matrix[k * size + column]
    }
  return square
}

export class SmallMatrix {
  private readonly entries: Matrix
  /** Under this shift, the eigenvalue farthest from zero is one that lies far to the right. */
  private readonly shift: number

  /** From the columns of a Hessenberg matrix. */
  constructor(
    columns: number[][],
    private readonly size = columns.length,
  ) {
    this.entries = new Float64Array(size * size)
    for (let column = 0; column < size; column++)
      for (let row = 0; row < Math.min(size, column + 2); row++)
        this.entries[row * size + column] = columns[column][row]
    this.shift = largestEntry(this.entries)
    for (let i = 0; i < size; i++) this.entries[i * size + i] += this.shift
  }

  /** Where shifted power iteration leads from the first unit vector. Squaring takes its rounds in leaps. */
  leading(accuracy: number, squarings = MOST_SQUARINGS): Leading {
    let power = this.entries
    let found = this.firstColumnOf(power)
    for (let done = 0; done < squarings && !(found.residual <= accuracy * found.value); done++) {
      power = squared(power, this.size)
      found = this.firstColumnOf(power)
    }
    return found
  }

  /** No eigenvalue but that of this vector lies to the right of what it returns. */
  rivalOf({ vector }: Leading): number {
    const { size, entries } = this
    let power = entries.slice() as Matrix
    for (let column = 0; column < size; column++) {
      let along = 0
      for (let row = 0; row < size; row++) along += vector[row] * entries[row * size + column]
      for (let row = 0; row < size; row++) power[row * size + column] -= along * vector[row]
    }
    let radius = 1
    for (let done = 0; done <= SQUARINGS_FOR_RADIUS; done++) {
      radius *= largestEntry(power) ** (2 ** -done)
      power = squared(power, size)
    }
    return radius - this.shift
  }

  private firstColumnOf(power: Matrix): Leading {
    const { size, entries } = this
    const [vector, product] = [new Float64Array(size), new Float64Array(size)]
    let [squares, value, gaps] = [0, 0, 0]
    for (let row = 0; row < size; row++) squares += power[row * size] ** 2
    for (let row = 0; row < size; row++) vector[row] = power[row * size] / Math.sqrt(squares)
    for (let row = 0; row < size; row++) {
      for (let k = 0; k < size; k++) product[row] += entries[row * size + k] * vector[k]
      value += product[row] * vector[row]
    }
    for (let row = 0; row < size; row++) gaps += (product[row] - value * vector[row]) ** 2
    return { vector, value: value - this.shift, residual: Math.sqrt(gaps) }
  }
}
