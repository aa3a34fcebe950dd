import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import { File, KIB, removeTree } from '@graphmill/runtime/internal'
import type { Extent, MemoryPool } from './memory-pool.js'

/** As an owner. */
const IN_POOL = -1
const EXTENT_BYTES = 512 * KIB
const ALIGNMENT = 8

/** A place in a spill. */
export interface SpillAddress {
  /** The thread whose file it is in. */
  owner: number
  position: number
}

export interface SpillSite {
  thread: Thread
  scratch: string
  pool: MemoryPool | undefined
}

export const beyond = ({ owner, position }: SpillAddress, bytes: number): SpillAddress => ({
  owner,
  position: position + bytes,
})

/**
 * Scratch data that any thread may read or rewrite after a barrier. It goes into the pool while that
 * has room, and then into one file for each thread, however many runs or buckets that holds.
 */
export class Spill {
  private file: File | undefined
  private fileEnd = 0
  private readonly extents: Extent[] = []
  /** What is unused of the last of them. */
  private rest: Extent = { start: 0, end: 0 }

  private constructor(
    private readonly site: SpillSite,
    private readonly name: string,
  ) {}

  /** Room for data that `write` will bring. */
  reserve(bytes: number): SpillAddress {
    const { pool, thread } = this.site
    const aligned = Math.ceil(bytes / ALIGNMENT) * ALIGNMENT
    const extent = this.rest.end - this.rest.start < aligned && pool?.take(aligned, EXTENT_BYTES)
    if (extent) {
      this.extents.push(extent)
      this.rest = { ...extent }
    }
    if (pool && this.rest.end - this.rest.start >= aligned) {
      this.rest.start += aligned
      return { owner: IN_POOL, position: this.rest.start - aligned }
    }
    this.file ??= File.open(this.pathOf(thread.index), 'create')
    this.fileEnd += bytes
    return { owner: thread.index, position: this.fileEnd - bytes }
  }

  append(data: ArrayBufferView): SpillAddress {
    const address = this.reserve(data.byteLength)
    this.write(data, address)
    return address
  }

  read(into: ArrayBufferView, { owner, position }: SpillAddress): void {
    this.withPlace(owner, (place) => place.read(into, position))
  }

  write(data: ArrayBufferView, { owner, position }: SpillAddress): void {
    this.withPlace(owner, (place) => place.write(data, position))
  }

  /** The words themselves if they are in memory, and else a copy in `buffer`. */
  peek(buffer: Uint32Array, address: SpillAddress): Uint32Array {
    const { pool } = this.site
    if (pool && address.owner === IN_POOL) return pool.words(address.position, buffer.length)
    this.read(buffer, address)
    return buffer
  }

  /** Lets other spills have the memory of data that was read for the last time. Only for the build's last spill to end. */
  release({ owner, position }: SpillAddress, bytes: number): void {
    if (owner === IN_POOL) this.site.pool?.giveBack({ start: position, end: position + bytes })
  }

  /** Keeps another thread's file open for several reads. */
  withPlace<T>(owner: number, action: (place: Pick<File, 'read' | 'write'>) => T): T {
    const { pool, thread } = this.site
    const place = owner === IN_POOL ? pool : owner === thread.index ? this.file : undefined
    return place ? action(place) : File.with(this.pathOf(owner), 'update', action)
  }

  private pathOf(owner: number): string {
    return join(this.site.scratch, `${this.name}-${owner}`)
  }

  /** Collective. Runs an action with a spill whose space is given back afterwards. */
  static with<T>(site: SpillSite, name: string, action: (spill: Spill) => T): T {
    const spill = new Spill(site, name)
    let result: T
    try {
      result = action(spill)
    } finally {
      spill.file?.close()
    }
    // After a failure the files go with the scratch folder: other threads may still be reading.
    site.thread.barrier()
    if (spill.file) removeTree(spill.file.path)
    for (const extent of spill.extents) site.pool?.giveBack(extent)
    return result
  }
}
