import type { OwnVertices } from '../frontier/members.js'

/** Buckets this close to the current one are plain lists; the rest share a heap. */
const WINDOW = 1024
/** A bucket is a chain of chunks. Each starts with where the one before it ends, or 0. */
const CHUNK = 128

/** One thread's vertices, each in a numbered bucket. Any whole number from 0 up is a bucket. */
export class Buckets {
  /** Chunk 0 is never used. */
  private chunks = new Uint32Array(16 * CHUNK)
  private usedChunks = 1
  private readonly freeChunks: number[] = []
  /** Where each near bucket's last chunk is filled to, or 0. */
  private readonly ends = new Uint32Array(WINDOW)
  private nearCount = 0
  /** The bucket of `ends[0]`, and a position before which all are empty. */
  private base = 0
  private first = 0
  private readonly farBuckets: number[] = []
  private readonly farVertices: number[] = []

  add(vertex: number, bucket: number): void {
    if (!(bucket >= this.base && bucket - this.base < WINDOW)) {
      this.addFar(vertex, bucket)
      return
    }
    const slot = (bucket - this.base) | 0
    const end = this.ends[slot] % CHUNK === 0 ? this.openChunk(this.ends[slot]) : this.ends[slot]
    this.chunks[end] = vertex
    this.ends[slot] = end + 1
    this.nearCount++
    if (slot < this.first) this.first = slot
  }

  /** The lowest bucket in use, or `Infinity`. */
  lowest(): number {
    const far = this.farBuckets.length > 0 ? this.farBuckets[0] : Infinity
    if (this.nearCount === 0) return far
    while (this.ends[this.first] === 0) this.first++
    return Math.min(far, this.base + this.first)
  }

  /** Empties a bucket, below which all must be empty, into a list. */
  take(bucket: number, into: OwnVertices): void {
    const { chunks, ends, farBuckets } = this
    const slot = bucket - this.base
    into.count = 0
    if (slot >= 0 && slot < WINDOW) {
      for (let end = ends[slot | 0]; end > 0; ) {
        const start = end - 1 - ((end - 1) % CHUNK)
        into.reserve(into.count + CHUNK)
        let { vertices, count } = into
        for (let at = start + 1; at < end; at++) vertices[count++] = chunks[at]
        into.count = count
        this.freeChunks.push(start)
        end = chunks[start]
      }
      ends[slot | 0] = 0
      this.nearCount -= into.count
    }
    while (farBuckets.length > 0 && farBuckets[0] <= bucket) {
      into.reserve(into.count + 1)
      into.vertices[into.count++] = this.takeFar()
    }
    if (this.nearCount === 0 || (slot >= WINDOW / 2 && slot < WINDOW)) this.moveWindow(bucket)
  }

  /** Down to the lowest that may be in use. */
  private moveWindow(base: number): void {
    const steps = base - this.base
    if (this.nearCount > 0) this.ends.copyWithin(0, steps).fill(0, WINDOW - steps)
    this.base = base
    this.first = 0
  }

  private openChunk(previousEnd: number): number {
    const start = this.freeChunks.pop() ?? CHUNK * this.usedChunks++
    if (start === this.chunks.length) {
      const larger = new Uint32Array(2 * start)
      larger.set(this.chunks)
      this.chunks = larger
    }
    this.chunks[start] = previousEnd
    return start + 1
  }

  /** For a new traversal, when all are empty. */
  rewind(): void {
    this.moveWindow(0)
  }

  private addFar(vertex: number, bucket: number): void {
    const { farBuckets: buckets, farVertices: vertices } = this
    let at = buckets.length
    for (let parent = (at - 1) >> 1; at > 0 && buckets[parent] > bucket; parent = (at - 1) >> 1) {
      buckets[at] = buckets[parent]
      vertices[at] = vertices[parent]
      at = parent
    }
    buckets[at] = bucket
    vertices[at] = vertex
  }

  private takeFar(): number {
    const { farBuckets: buckets, farVertices: vertices } = this
    const top = vertices[0]
    const bucket = buckets.pop() as number
    const vertex = vertices.pop() as number
    if (buckets.length === 0) return top
    let at = 0
    for (let child = 1; child < buckets.length; child = 2 * at + 1) {
      if (child + 1 < buckets.length && buckets[child + 1] < buckets[child]) child++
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
