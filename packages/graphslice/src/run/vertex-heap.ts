/** A binary heap of vertices by their keys, in which each can be found again. */
export class VertexHeap {
  static readonly BYTES_PER_VERTEX = 16

  size = 0
  /** By position, from 1. */
  private readonly vertices: Uint32Array
  private readonly keys: Float64Array
  /** By vertex, and 0 for one that is not there. */
  private readonly positions: Uint32Array

  constructor(vertices: number) {
    this.vertices = new Uint32Array(vertices + 1)
    this.keys = new Float64Array(vertices + 1)
    this.positions = new Uint32Array(vertices)
  }

  get least(): number {
    return this.vertices[1]
  }

  get leastKey(): number {
    return this.keys[1]
  }

  /** Adds a vertex, or gives it another key. */
  set(vertex: number, key: number): void {
    this.settle(this.positions[vertex] || ++this.size, vertex, key)
  }

  /** It need not be there. */
  remove(vertex: number): void {
    const position = this.positions[vertex]
    if (position === 0) return
    this.positions[vertex] = 0
    const last = this.size--
    if (position < last) this.settle(position, this.vertices[last], this.keys[last])
  }

  /** Empties it, in no order. */
  drain(visit: (vertex: number, key: number) => void): void {
    for (; this.size > 0; this.size--) {
      this.positions[this.vertices[this.size]] = 0
      visit(this.vertices[this.size], this.keys[this.size])
    }
  }

  private settle(start: number, vertex: number, key: number): void {
    const { keys, size } = this
    let at = start
    for (; at > 1 && keys[at >>> 1] > key; at >>>= 1) this.move(at >>> 1, at)
    for (let child = 2 * at; child <= size; child = 2 * at) {
      if (child < size && keys[child + 1] < keys[child]) child++
      if (keys[child] >= key) break
      this.move(child, at)
      at = child
    }
    keys[at] = key
    this.vertices[at] = vertex
    this.positions[vertex] = at
  }

  private move(from: number, to: number): void {
    this.keys[to] = this.keys[from]
    this.vertices[to] = this.vertices[from]
    this.positions[this.vertices[to]] = to
  }
}
