// A chunk is the range of vertices that a thread takes at a time, and a batch is a run of chunks.

import type { Thread } from '@graphmill/runtime'
import type { KernelContext, KernelJob } from './kernel.js'

/** Less would waste much of the blocks in which a store is read. */
const CHUNK_ARCS = 2 ** 16
/** A small graph still has so many, for its threads and its rounds. */
const LEAST_CHUNKS = 32
const VERTICES_PER_POLL = 2 ** 16

export interface ChunkSize {
  vertices: number
  /** The last vertex's list may go beyond these. */
  arcs: number
  /** A bound on their number. */
  chunks: number
}

export type Batch = [firstChunk: number, endChunk: number]

/** An edge counts at both its ends. */
export function chunkSizeOf({ graph, partitions }: KernelJob, mostVertices: number): ChunkSize {
  const shareOf = (total: number, most: number) =>
    Math.max(1, Math.min(most, Math.ceil(total / Math.max(LEAST_CHUNKS, partitions))))
  const vertices = shareOf(graph.vertices, mostVertices)
  const arcs = shareOf(2 * graph.edges, CHUNK_ARCS)
  return {
    vertices,
    arcs,
    chunks: Math.ceil(graph.vertices / vertices + (2 * graph.edges) / arcs) + 1,
  }
}

/** Collective. Each chunk's first vertex, and after them the number of vertices. */
export function cutChunks(
  { thread, graph, workspace }: KernelContext,
  size: ChunkSize,
  degreeOf: (vertex: number) => number,
): Uint32Array {
  const firsts = workspace.take(Uint32Array, size.chunks + 1)
  const chunks = thread.broadcast(() => {
    let count = 0
    let arcs = 0
    firsts[0] = 0
    forEachVertex(thread, graph.vertices, (vertex) => {
      arcs += degreeOf(vertex)
      const end = vertex + 1
      if (arcs < size.arcs && end - firsts[count] < size.vertices && end < graph.vertices) return
      firsts[++count] = end
      arcs = 0
    })
    return count
  })
  return firsts.subarray(0, chunks + 1)
}

/** For a pass that one thread makes alone. */
export function forEachVertex(thread: Thread, vertices: number, visit: (vertex: number) => void) {
  for (let first = 0; first < vertices; first += VERTICES_PER_POLL) {
    thread.throwIfStopped()
    const end = Math.min(vertices, first + VERTICES_PER_POLL)
    for (let vertex = first; vertex < end; vertex++) visit(vertex)
  }
}

/** About `wanted` batches of equal size, or more if they must. The room has to hold any one chunk. */
export function cutBatches(
  chunks: number,
  sizeBefore: (chunk: number) => number,
  room: number,
  wanted = 1,
): Batch[] {
  const shareAt = (chunk: number) => Math.floor((wanted * sizeBefore(chunk)) / sizeBefore(chunks))
  const batches: Batch[] = []
  for (let first = 0, end = 1; end <= chunks; end++) {
    const isFull = end === chunks || sizeBefore(end + 1) - sizeBefore(first) > room
    if (!isFull && !(wanted > 1 && shareAt(end) > shareAt(first))) continue
    batches.push([first, end])
    first = end
  }
  return batches
}
