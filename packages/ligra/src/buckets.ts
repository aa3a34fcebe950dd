/** Buckets this close to the current one are plain lists; the rest share a heap. */
const WINDOW = 1024

/** One thread's vertices, each in a numbered bucket. Any whole number from 0 up is a bucket. */
export class Buckets {
  private readonly near: number[][] = Array.from({ length: WINDOW }, () => [])
  private nearCount = 0
  /** The bucket of `near[0]`, and a position before which `near` is empty. */
  private base = 0
  private first = 0
  private readonly farBuckets: number[] = []
  private readonly farVertices: number[] = []

  add(vertex: number, bucket: number): void {
    const slot = bucket - this.base
    if (slot >= 0 && slot < WINDOW) {
      this.near[slot | 0].push(vertex)
      this.nearCount++
      if (slot < this.first) this.first = slot | 0
    } else this.addFar(vertex, bucket)
  }

  /** The lowest bucket in use, or `Infinity`. */
  lowest(): number {
    const far = this.farBuckets.length > 0 ? this.farBuckets[0] : Infinity
    if (this.nearCount === 0) return far
    while (this.near[this.first].length === 0) this.first++
    return Math.min(far, this.base + this.first)
  }

  /** Empties a bucket, below which all must be empty. */
  take(bucket: number, visit: (vertex: number) => void): void {
    const slot = bucket - this.base
    if (slot >= 0 && slot < WINDOW) {
      const vertices = this.near[slot | 0]
      this.nearCount -= vertices.length
      while (vertices.length > 0) visit(vertices.pop() as number)
    }
    while (this.farBuckets.length > 0 && this.farBuckets[0] <= bucket) visit(this.takeFar())
    if (this.nearCount === 0) {
      this.base = bucket
      this.first = 0
    }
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
