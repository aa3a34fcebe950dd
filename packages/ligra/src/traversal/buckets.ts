import type { OwnVertices } from '../frontier/members.js'

/** Buckets this close to the current one are plain lists; the rest share a heap. */
const WINDOW = 1024
/** A bucket is a chain of chunks. Each starts with where the one before it ends, or 0. */
const CHUNK = 128

const FAR_BYTES = 12

/** How many entries fit, near and far. */
export interface BucketRoom {
  near: number
  far: number
}

const chunksFor = ({ near }: BucketRoom) => 1 + WINDOW + Math.ceil(near / (CHUNK - 1))

export const bucketBytes = (room: BucketRoom) =>
  4 * WINDOW + (4 * CHUNK + 4) * chunksFor(room) + FAR_BYTES * room.far

/**
 * One thread's vertices, each in a numbered bucket. Any whole number from 0 up is a bucket. When its
 * room runs out it forgets its highest buckets, which its owner must fill anew once they are due.
 */
export class Buckets {
  /** This bucket and all above it may lack entries. */
  forgottenFrom = Infinity
  /** Chunk 0 is never used. */
  private readonly chunks: Uint32Array
  private usedChunks = 1
  private readonly freeChunks: Uint32Array
  private freeCount = 0
  /** Where each near bucket's last chunk is filled to, or 0. */
  private readonly ends = new Uint32Array(WINDOW)
  /** The bucket of `ends[0]`, and a position before which all are empty. */
  private base = 0
  private first = 0
  private readonly farBuckets: Float64Array
  private readonly farVertices: Uint32Array
  private farCount = 0

  constructor(room: BucketRoom) {
    this.chunks = new Uint32Array(CHUNK * chunksFor(room))
    this.freeChunks = new Uint32Array(chunksFor(room))
    this.farBuckets = new Float64Array(room.far)
    this.farVertices = new Uint32Array(room.far)
  }

  add(vertex: number, bucket: number): void {
    if (bucket >= this.forgottenFrom) return
    if (!(bucket >= this.base && bucket - this.base < WINDOW)) {
      this.addFar(vertex, bucket)
      return
    }
    const slot = (bucket - this.base) | 0
    const end = this.ends[slot] % CHUNK === 0 ? this.openChunk(this.ends[slot]) : this.ends[slot]
    this.chunks[end] = vertex
    this.ends[slot] = end + 1
    if (slot < this.first) this.first = slot
    if (this.nearChunks === this.freeChunks.length - 1) this.forgetNear()
  }

  /** The lowest bucket that is in use or forgotten, or `Infinity`. */
  lowest(): number {
    const far = Math.min(this.forgottenFrom, this.farCount > 0 ? this.farBuckets[0] : Infinity)
    if (this.nearChunks === 0) return far
    while (this.ends[this.first] === 0) this.first++
    return Math.min(far, this.base + this.first)
  }

  /** Empties a bucket, below which all must be empty, into a list. */
  take(bucket: number, into: OwnVertices): void {
    const slot = bucket - this.base
    into.count = 0
    if (slot >= 0 && slot < WINDOW) this.emptySlot(slot | 0, into)
    while (this.farCount > 0 && this.farBuckets[0] <= bucket) into.add(this.takeFar())
    if (this.nearChunks === 0 || (slot >= WINDOW / 2 && slot < WINDOW)) this.moveWindow(bucket)
  }

  /** Empties all, for buckets from this one up. */
  restartAt(bucket: number): void {
    this.ends.fill(0)
    this.usedChunks = 1
    this.freeCount = this.farCount = 0
    this.forgottenFrom = Infinity
    this.moveWindow(bucket)
  }

  private get nearChunks(): number {
    return this.usedChunks - 1 - this.freeCount
  }

  private emptySlot(slot: number, into?: OwnVertices): void {
    const { chunks, ends } = this
    for (let end = ends[slot]; end > 0; ) {
      const start = end - 1 - ((end - 1) % CHUNK)
      if (into) {
        into.reserve(into.count + CHUNK)
        let { vertices, count } = into
        for (let at = start + 1; at < end; at++) vertices[count++] = chunks[at]
        into.count = count
      }
      this.freeChunks[this.freeCount++] = start
      end = chunks[start]
    }
    ends[slot] = 0
  }

  /** Half goes, so that this is rare. */
  private forgetNear(): void {
    for (let slot = WINDOW - 1; this.nearChunks > this.freeCount; slot--) {
      if (this.ends[slot] > 0) this.forgottenFrom = Math.min(this.forgottenFrom, this.base + slot)
      this.emptySlot(slot)
    }
  }

  /** Likewise. The lower half is taken into the places that this frees; turned round, it is a heap. */
  private forgetFar(): void {
    const { farBuckets: buckets, farVertices: vertices } = this
    const kept = buckets.length >>> 1
    while (this.farCount > buckets.length - kept) {
      const bucket = buckets[0]
      const vertex = this.takeFar()
      buckets[this.farCount] = bucket
      vertices[this.farCount] = vertex
    }
    this.forgottenFrom = Math.min(this.forgottenFrom, buckets[0])
    buckets.reverse()
    vertices.reverse()
    this.farCount = kept
  }

  /** Down to the lowest that may be in use. */
  private moveWindow(base: number): void {
    const steps = base - this.base
    if (this.nearChunks > 0) this.ends.copyWithin(0, steps).fill(0, WINDOW - steps)
    this.base = base
    this.first = 0
  }

  private openChunk(previousEnd: number): number {
    const start = this.freeCount > 0 ? this.freeChunks[--this.freeCount] : CHUNK * this.usedChunks++
    this.chunks[start] = previousEnd
    return start + 1
  }

  private addFar(vertex: number, bucket: number): void {
    const { farBuckets: buckets, farVertices: vertices } = this
    let at = this.farCount++
    for (let parent = (at - 1) >> 1; at > 0 && buckets[parent] > bucket; parent = (at - 1) >> 1) {
      buckets[at] = buckets[parent]
      vertices[at] = vertices[parent]
      at = parent
    }
    buckets[at] = bucket
    vertices[at] = vertex
    if (this.farCount === buckets.length) this.forgetFar()
  }

  private takeFar(): number {
    const { farBuckets: buckets, farVertices: vertices } = this
    const top = vertices[0]
    const count = --this.farCount
    const bucket = buckets[count]
    const vertex = vertices[count]
    let at = 0
    for (let child = 1; child < count; child = 2 * at + 1) {
      if (child + 1 < count && buckets[child + 1] < buckets[child]) child++
      if (buckets[child] >= bucket) break
      buckets[at] = buckets[child]
      vertices[at] = vertices[child]
      at = child
    }
    buckets[at] = bucket
    vertices[at] = vertex
    return top
  }
}
