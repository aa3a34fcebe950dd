// Each vertex's out- and in-neighbours as one list, for a search that wants them in no foreseeable order.

import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import { copyBytes, File, removeTree } from '@graphmill/runtime/internal'
import type { StretchVisitor } from '../layouts/list-scanner.js'
import { directionsOf, newScanner } from '../part/part.js'
import type { StoreReader } from '../read/store-reader.js'
import { arcCount } from '../schema/graph-info.js'

const WINDOW_ARCS = 2 ** 18
const MOST_HELD_ARCS = 2 ** 31 - 1
const VERTICES_PER_REPORT = 2 ** 12
/** Shorter stretches are copied sooner by a loop than by a call. */
const LONG_STRETCH = 256

export interface Room {
  scratch: string
  /** Lists that take more than this are kept in a file there. */
  spareBytes: number
}

/** On disk they are a plain copy, since a store's own files are read in blocks far longer than most lists. */
export class Neighbourhoods {
  /** Each list's first arc, and then the end of the last. */
  readonly starts: Float64Array
  /** All the arcs, or those that were sought last. */
  readonly window: Uint32Array
  private firstArc = 0
  private endArc = 0

  private constructor(
    vertices: number,
    readonly arcs: number,
    private readonly file?: File,
  ) {
    this.starts = new Float64Array(vertices + 1)
    this.window = new Uint32Array(file ? WINDOW_ARCS : arcs)
  }

  static with<T>(
    thread: Thread,
    store: StoreReader,
    room: Room,
    use: (lists: Neighbourhoods) => T,
  ): T {
    const { graph } = store
    const arcs = arcCount(graph) * directionsOf(graph).length
    const useIn = (file?: File) =>
      use(new Neighbourhoods(graph.vertices, arcs, file).fill(thread, store))
    if (arcs <= Math.min(MOST_HELD_ARCS, WINDOW_ARCS + room.spareBytes / 4)) return useIn()
    const path = join(room.scratch, 'neighbourhoods')
    const result = File.with(path, 'create', useIn)
    removeTree(path)
    return result
  }

  /** The place of an arc in the window. If that has to move, it takes no arcs from `end` on. */
  seek(arc: number, end: number): number {
    if (arc < this.firstArc || arc >= this.endArc) {
      this.firstArc = arc
      this.endArc = Math.min(end, arc + this.window.length)
      this.file?.read(this.window.subarray(0, this.endArc - arc), 4 * arc)
    }
    return (arc - this.firstArc) | 0
  }

  /** The place of a later arc, or the window's end if it lies beyond. */
  placeUpTo(arc: number): number {
    return (Math.min(arc, this.endArc) - this.firstArc) | 0
  }

  private fill(thread: Thread, store: StoreReader): this {
    const { starts, window, file } = this
    const { vertices } = store.graph
    const scanners = directionsOf(store.graph).map((way) => newScanner(store, way, false))
    let [written, used] = [0, 0]
    function flush(): void {
      file?.write(window.subarray(0, used), 4 * written)
      written += used
      used = 0
      thread.throwIfStopped()
    }
    const append: StretchVisitor = (targets, from, to) => {
      const count = to - from
      if (used + count > window.length) flush()
      if (count >= LONG_STRETCH)
        copyBytes(window.buffer, 4 * used, targets.buffer, targets.byteOffset + 4 * from, 4 * count)
      else for (let i = 0, at = used; i < count; i++) window[at + i] = targets[from + i]
      used += count
    }
    for (let vertex = 0; vertex < vertices; vertex++) {
      for (const scanner of scanners) scanner.scan(vertex, append)
      starts[vertex + 1] = written + used
      if (vertex % VERTICES_PER_REPORT > 0) continue
      thread.throwIfStopped()
      thread.progress('gathering neighbours', written + used, this.arcs)
    }
    flush()
    if (!file) this.endArc = this.arcs
    return this
  }
}
