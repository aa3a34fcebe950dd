import { createHeap, type Heap, MAX_HEAP_BYTES } from '@graphmill/runtime/internal'
import type { FileName, HeldColumns } from '@graphmill/shard-format/internal'

const ALIGNMENT = 64
/** The compiled loops read a few entries beyond a list. */
const SLACK_BYTES = 64

const padded = (bytes: number) => Math.ceil((bytes + SLACK_BYTES) / ALIGNMENT) * ALIGNMENT

/**
 * One WebAssembly memory, with the plain lists at its start and a compiled kernel's arrays after
 * them. JavaScript loops read the same lists. Nothing in it is freed before all of it is.
 */
export class ListHeap {
  /** Where the lists end. */
  private end: number
  private touchedBytes = 0

  /** What lies before `start` is a store's own. */
  private constructor(
    readonly heap: Heap,
    readonly start: number,
  ) {
    this.end = start
  }

  /** The room that files of these sizes take, with working arrays. */
  static bytesFor = (sizes: number[]) => sizes.reduce((sum, bytes) => sum + padded(bytes), 0)

  /** Undefined where WebAssembly cannot be had, or cannot hold `leastBytes`. */
  static create(leastBytes: number, ampleBytes: number): ListHeap | undefined {
    if (leastBytes > MAX_HEAP_BYTES.webassembly) return undefined
    const bytes = Math.max(leastBytes, Math.min(ampleBytes, MAX_HEAP_BYTES.webassembly))
    const heap = createHeap(bytes, { busyBytes: leastBytes, plainBytes: 0 })
    return heap.memory && new ListHeap(heap, 0)
  }

  /** The rest of the memory that a store is held in, so that its lists need no copy. */
  static beside(held: HeldColumns): ListHeap | undefined {
    return held.heap.memory && new ListHeap(held.heap, padded(held.end))
  }

  get freeBytes(): number {
    return this.heap.buffer.byteLength - this.end
  }

  /** At most so much of it is resident, beyond the store's own part. */
  get residentBytes(): number {
    return this.touchedBytes
  }

  place(sizes: Map<FileName, number>): Partial<Record<FileName, number>> {
    const starts: Partial<Record<FileName, number>> = {}
    for (const [name, bytes] of sizes) {
      starts[name] = this.end
      this.end += padded(bytes)
    }
    this.lend(0)
    return starts
  }

  /** For one run. */
  lend(bytes: number): { heap: Heap; start: number; end: number } {
    this.touchedBytes = Math.max(this.touchedBytes, this.end + bytes - this.start)
    return { heap: this.heap, start: this.end, end: this.end + bytes }
  }
}
