import { arrayOf, built, onJavaScriptHeap } from '../../graph/arrays.js'
import type { Shape } from '../../graph/graph-data.js'

/** Room for a result's rows: `best` for one source, or for each vertex. */
export function rowsOf(best: number, sources: 'one' | 'all') {
  const count = ({ info }: Shape) => best * (sources === 'all' ? info.vertices : 1)
  const arrays = {
    starts: arrayOf(Uint32Array, ({ info }) => info.vertices + 1),
    targets: arrayOf(Int32Array, count),
    values: arrayOf(Float64Array, count),
    // Whoever reads them holds one source's at a time.
    reading: onJavaScriptHeap(128 * best),
  }
  return built(arrays, (_, { starts, targets, values }) => ({ starts, targets, values }))
}

/** Keeps the best of the vertices that it is offered: the highest values, and of equals the smallest ranks. */
export class Shortlist {
  /** No lower value can get in. */
  bar = 0
  private first = 0
  private size = 0

  /** While a list is open, its stretch of the arrays is a heap with the worst on top. */
  constructor(
    private readonly ranks: Int32Array,
    private readonly values: Float64Array,
    private readonly length: number,
  ) {}

  open(first: number): void {
    this.first = first
    this.size = this.bar = 0
  }

  offer(rank: number, value: number): void {
    const { first, length } = this
    if (this.size < length) {
      this.put(this.size++, rank, value)
      if (this.size < length) return
      this.makeHeap()
    } else if (this.isWorse(0, rank, value)) this.sink(0, rank, value)
    this.bar = this.values[first]
  }

  /** Puts the best first, and -1 after the last if there is room. */
  close(): void {
    const { ranks, values, first } = this
    if (this.size < this.length) {
      ranks[first + this.size] = -1
      this.makeHeap()
    }
    while (this.size > 1) {
      const last = --this.size
      const [rank, value] = [ranks[first + last], values[first + last]]
      this.put(last, ranks[first], values[first])
      this.sink(0, rank, value)
    }
  }

  private makeHeap(): void {
    const { ranks, values, first } = this
    for (let place = (this.size >>> 1) - 1; place >= 0; place--)
      this.sink(place, ranks[first + place], values[first + place])
  }

  private sink(from: number, rank: number, value: number): void {
    const { ranks, values, first, size } = this
    let place = from
    for (let child = 2 * place + 1; child < size; place = child, child = 2 * place + 1) {
      if (child + 1 < size && this.isWorse(child + 1, ranks[first + child], values[first + child]))
        child++
      if (!this.isWorse(child, rank, value)) break
      this.put(place, ranks[first + child], values[first + child])
    }
    this.put(place, rank, value)
  }

  private isWorse(place: number, rank: number, value: number): boolean {
    const held = this.values[this.first + place]
    return held < value || (held === value && this.ranks[this.first + place] > rank)
  }

  private put(place: number, rank: number, value: number): void {
    this.ranks[this.first + place] = rank
    this.values[this.first + place] = value
  }
}
