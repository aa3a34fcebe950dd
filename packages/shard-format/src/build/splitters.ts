import type { Thread } from '@graphmill/runtime'
import { Random } from '@graphmill/runtime/internal'
import type { ArcSource } from './arcs.js'

/** Bucket sizes then vary by about an eighth. */
const SAMPLES_PER_BUCKET = 64
const INDEX_BITS = 13
/** Where hubs come first, each of the first sources may fill buckets, so each has a cell to itself. */
const FINE_CELLS = 2 ** INDEX_BITS

/** Sources are grouped in cells, which an index takes to their buckets. */
export class Cells {
  readonly shift: number
  readonly count: number

  constructor(vertices: number) {
    this.shift = Math.max(0, 32 - Math.clz32(vertices) - INDEX_BITS)
    this.count = this.cellOf(Math.max(0, vertices - 1)) + 1
  }

  cellOf(source: number): number {
    return Math.min(source, FINE_CELLS + (source >>> this.shift))
  }

  /** The least key in the cell of this one. */
  startOf(key: bigint): bigint {
    const cell = this.cellOf(sourceOf(key))
    return BigInt(Math.max(cell, (cell - FINE_CELLS) * 2 ** this.shift)) << 32n
  }
}

const sourceOf = (key: bigint) => Number(key >> 32n)

/** Cuts the (source, target) key space into buckets that hold about equally many arcs. */
export class Splitters {
  readonly buckets: number

  /** Key `b` is the smallest that lies beyond bucket `b`. */
  private constructor(
    readonly keys: bigint[],
    readonly vertices: number,
  ) {
    this.buckets = keys.length + 1
  }

  /** Collective. */
  static sample(
    thread: Thread,
    source: ArcSource,
    { buckets, stride, vertices }: { buckets: number; stride: number; vertices: number },
  ): Splitters {
    if (buckets === 1) return new Splitters([], vertices)
    const { ways } = source
    const records = source.count / (ways === 'both' ? 2 : 1)
    const meanGap = Math.max(1, records / (buckets * SAMPLES_PER_BUCKET))
    const random = new Random(1, thread.index)
    const words: number[] = []
    let next = 0
    source.scan('sample', (block) => {
      // Uneven gaps cannot fall in step with a pattern in the file.
      for (; next < block.length; next += stride * (1 + random.below(2 * meanGap - 1))) {
        const turn = ways === 'both' ? (words.length >> 1) & 1 : Number(ways === 'backward')
        words.push(block[next + 1 - turn], block[next + turn])
      }
      next -= block.length
    })
    const parts = thread.gather(Uint32Array.from(words))
    const sample = new BigUint64Array(parts.reduce((sum, part) => sum + part.length / 2, 0))
    let filled = 0
    for (const part of parts) {
      new Uint32Array(sample.buffer).set(part, filled)
      filled += part.length
    }
    return new Splitters(quantiles(sample.sort(), buckets, new Cells(vertices)), vertices)
  }

  /** With further cuts, so that no bucket has more than so many sources. */
  spanningAtMost(sources: number): Splitters {
    const keys: bigint[] = []
    let cut = sources
    for (const key of [...this.keys, BigInt(this.vertices) << 32n]) {
      for (; BigInt(cut) << 32n < key; cut += sources) keys.push(BigInt(cut) << 32n)
      if (sourceOf(key) < this.vertices) keys.push(key)
      cut = (Math.floor(sourceOf(key) / sources) + 1) * sources
    }
    return new Splitters(keys, this.vertices)
  }

  /** The least and the greatest that a bucket may hold. */
  sourcesOf(bucket: number): [number, number] {
    const { keys } = this
    const last = bucket < keys.length ? sourceOf(keys[bucket] - 1n) : this.vertices - 1
    return [bucket > 0 ? sourceOf(keys[bucket - 1]) : 0, last]
  }

  /** Whether a bucket holds repeats of a single arc, which no splitter can separate. */
  isSingleKey(bucket: number): boolean {
    const { keys } = this
    return bucket > 0 && bucket < keys.length && keys[bucket] === keys[bucket - 1] + 1n
  }
}

/**
 * A cut moves to the start of its cell if that is near, which spares the cell's arcs a search. A
 * key that is drawn twice gets a bucket to itself.
 */
function quantiles(sorted: BigUint64Array, buckets: number, cells: Cells): bigint[] {
  const keys: bigint[] = []
  const at = (cut: number) => sorted[Math.floor((sorted.length * cut) / buckets)]
  for (let cut = 1; cut < buckets && sorted.length > 0; cut++) {
    const start = cells.startOf(at(cut))
    const key = at(cut - 0.5) < start ? start : at(cut)
    const last = keys.at(-1) ?? -1n
    if (key > last) keys.push(key)
    else if (key === last) keys.push(key + 1n)
  }
  return keys
}
