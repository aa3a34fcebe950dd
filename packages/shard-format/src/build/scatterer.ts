import type { Arena } from '@graphmill/runtime/internal'
import type { ArcSource } from './arcs.js'
import type { BuildLoops } from './loops.js'
import { Cells, type Splitters } from './splitters.js'

// The parts of the tables that the compiled loops work with, in bytes.
const [FULL, SKIPS_LOOPS, SPLITTERS, CURSORS] = [0, 4, 32_832, 98_368]
const BEYOND_ALL = 2n ** 64n - 1n

/** The bits that any vertex fits. */
export const bitsOf = (vertices: number) => 32 - Math.clz32(Math.max(0, vertices - 1))

/**
 * Appends arcs to their buckets' buffers. With a `stride` of 1 an arc is narrow: its target, below as
 * much of its source as fits one word. The bucket then tells the rest.
 */
export class Scatterer {
  readonly buckets: number
  /** For each bucket, the address of its next place and of its last. */
  readonly cursors: Uint32Array
  private readonly tables: Int32Array
  private readonly shift: number
  private readonly targetBits: number

  constructor(
    private readonly loops: BuildLoops,
    { buckets, keys, vertices }: Splitters,
    readonly stride: number,
    arena: Arena,
  ) {
    const cells = new Cells(vertices)
    this.buckets = buckets
    this.shift = cells.shift
    this.targetBits = bitsOf(vertices)
    this.tables = arena.take(Int32Array, CURSORS / 4 + 2 * buckets)
    const { buffer, byteOffset } = this.tables
    this.cursors = new Uint32Array(buffer, byteOffset + CURSORS, 2 * buckets)
    new BigUint64Array(buffer, byteOffset + SPLITTERS, buckets).set([...keys, BEYOND_ALL])
    loops.indexSplitters(byteOffset, cells.count, cells.shift)
  }

  /** `flush` must empty the bucket that is full. */
  scatter(records: Uint32Array, ways: ArcSource['ways'], flush: (bucket: number) => void): void {
    const { loops, tables, stride, shift, targetBits } = this
    const width = 4 * Math.max(2, stride)
    const count = records.byteLength / width
    tables[SKIPS_LOOPS / 4] = Number(ways === 'both')
    for (const way of ways === 'both' ? ['forward', 'backward'] : [ways]) {
      const scatter = way === 'forward' ? loops.scatterForward : loops.scatterBackward
      for (let done = 0; done < count; ) {
        const at = records.byteOffset + done * width
        done += scatter(at, count - done, 4 * stride, tables.byteOffset, shift, targetBits)
        if (tables[FULL] >= 0) flush(tables[FULL])
      }
    }
  }
}
