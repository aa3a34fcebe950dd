import type { Thread } from '@graphmill/runtime'
import type { Arena } from '@graphmill/runtime/internal'
import type { ArcSource } from './arcs.js'
import type { Scatterer } from './scatterer.js'
import type { Spill } from './spill.js'

/**
 * A block is its records, then a link to the block before it in its chain: that one's position as
 * an f64, its owner and its record count. Chaining in the spill keeps memory independent of the
 * input's size.
 */
const LINK_WORDS = 4
const [OWNER, COUNT] = [2, 3]
export const MAX_BLOCK_WORDS = 8192

/** One thread's chains: for each bucket the link to its newest block, and its records in all. */
interface Chains {
  links: Int32Array
  sizes: Float64Array
}

/** Arcs scattered into buckets in a spill: one chain of blocks for each bucket and thread. */
export class BucketChains {
  private constructor(
    private readonly spill: Spill,
    private readonly stride: number,
    private readonly chains: Chains[],
  ) {}

  /** Collective. */
  static distribute(
    thread: Thread,
    source: ArcSource,
    scatterer: Scatterer,
    { spill, arena }: { spill: Spill; arena: Arena },
  ): BucketChains {
    const { buckets, stride, cursors } = scatterer
    // The extra words hold the link, and keep the buffers from sharing cache sets.
    const pitch = Math.min(MAX_BLOCK_WORDS + 16, Math.floor(arena.freeBytes / 16 / buckets) * 4)
    const blockWords = Math.min(MAX_BLOCK_WORDS, pitch - LINK_WORDS)
    const buffers = arena.take(Int32Array, buckets * pitch)
    const startOf = (bucket: number) => buffers.byteOffset + 4 * bucket * pitch
    const links = new Int32Array(buckets * LINK_WORDS)
    const positions = new Float64Array(links.buffer)
    const sizes = new Float64Array(buckets)
    for (let bucket = 0; bucket < buckets; bucket++)
      cursors.set([startOf(bucket), startOf(bucket) + 4 * (blockWords - stride)], 2 * bucket)

    function flush(bucket: number): void {
      const words = (cursors[2 * bucket] - startOf(bucket)) / 4
      if (words === 0) return
      const [start, link] = [bucket * pitch, bucket * LINK_WORDS]
      for (let i = 0; i < LINK_WORDS; i++) buffers[start + words + i] = links[link + i]
      const { owner, position } = spill.append(buffers.subarray(start, start + words + LINK_WORDS))
      positions[link / 2] = position
      links[link + OWNER] = owner
      links[link + COUNT] = words / stride
      sizes[bucket] += words / stride
      cursors[2 * bucket] = startOf(bucket)
    }

    source.scan('final', (records) => scatterer.scatter(records, source.ways, flush))
    for (let bucket = 0; bucket < buckets; bucket++) flush(bucket)
    return new BucketChains(spill, stride, thread.gather({ links, sizes }))
  }

  sizeOf(bucket: number): number {
    return this.chains.reduce((sum, { sizes }) => sum + sizes[bucket], 0)
  }

  /** Reads a whole bucket. `into` needs room for one more link than its records. */
  load(bucket: number, into: Uint32Array): void {
    let rest = into
    for (let writer = 0; writer < this.chains.length; writer++)
      rest = this.walk(bucket, writer, rest, (records, buffer) => buffer.subarray(records.length))
  }

  /** A bucket as a source of its own; each thread reads the chain that it wrote. */
  asSource(
    thread: Thread,
    bucket: number,
    buffer: Uint32Array,
    widen: (block: Uint32Array) => Uint32Array,
  ): ArcSource {
    return {
      count: this.sizeOf(bucket),
      ways: 'forward',
      scan: (_, consume) => {
        this.walk(bucket, thread.index, buffer, (records) => {
          thread.throwIfStopped()
          consume(widen(records))
          return buffer
        })
        thread.barrier()
      },
    }
  }

  /** `onBlock` returns the buffer for the next block, and so does the walk. */
  private walk(
    bucket: number,
    writer: number,
    first: Uint32Array,
    onBlock: (records: Uint32Array, buffer: Uint32Array) => Uint32Array,
  ): Uint32Array {
    let buffer = first
    const link = this.chains[writer].links.slice(bucket * LINK_WORDS, (bucket + 1) * LINK_WORDS)
    const position = new Float64Array(link.buffer)
    while (link[COUNT] > 0) {
      const owner = link[OWNER]
      this.spill.withPlace(owner, (place) => {
        while (link[COUNT] > 0 && link[OWNER] === owner) {
          const words = link[COUNT] * this.stride
          const block = buffer.subarray(0, words + LINK_WORDS)
          place.read(block, position[0])
          for (let i = 0; i < LINK_WORDS; i++) link[i] = block[words + i]
          buffer = onBlock(block.subarray(0, words), buffer)
        }
      })
    }
    return buffer
  }
}
