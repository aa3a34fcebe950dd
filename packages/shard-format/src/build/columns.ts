// Where a build puts a store's files: in a folder, or in memory if they fit and need not be kept.

import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import { copyBytes, createHeap, File, type Heap } from '@graphmill/runtime/internal'
import type { HeldColumns } from '../files/held-columns.js'
import type { GraphInfo } from '../schema/graph-info.js'
import { expectedFiles, type FileName, filesOfSize, type GraphSize } from '../schema/manifest.js'

const ALIGNMENT = 64

/** The memory that a store's files may take. */
export interface ColumnRoom {
  bytes: number
  /** Made beforehand. Files that outgrow it get a larger one. */
  heap: Heap
}

/** What is known of a graph before its ids are numbered and its repeats merged. */
export interface GraphBounds extends Omit<GraphSize, 'hasTextIds' | 'isReordered'> {
  /** Absent for integer ids. */
  textBytes?: number
}

/** The files that such a graph may have, each with the most that it takes. */
const mostBytes = (bounds: GraphBounds) =>
  filesOfSize({ ...bounds, hasTextIds: bounds.textBytes !== undefined, isReordered: true })

function placeInMemory(bounds: GraphBounds, room: ColumnRoom): HeldColumns | undefined {
  const files: HeldColumns['files'] = {}
  let end = 0
  for (const [name, bytes = bounds.textBytes ?? 0] of mostBytes(bounds)) {
    files[name] = { start: end, bytes }
    end += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT
  }
  if (end > room.bytes) return undefined
  return { heap: end <= room.heap.buffer.byteLength ? room.heap : createHeap(end), files, end }
}

export class Columns {
  private readonly held: HeldColumns | undefined

  /** Collective. */
  constructor(
    thread: Thread,
    private readonly folder: string,
    bounds: GraphBounds,
    room: ColumnRoom | undefined,
  ) {
    this.held = thread.broadcast(() => {
      const held = room && placeInMemory(bounds, room)
      for (const name of held ? [] : mostBytes(bounds).keys())
        if (!name.startsWith('order.')) File.open(join(folder, name), 'create').close()
      return held
    })
  }

  /** Only some graphs have these files. */
  createOrder(): void {
    for (const name of this.held ? [] : ['order.ranks', 'order.vertices'])
      File.open(join(this.folder, name), 'create').close()
  }

  write(name: FileName, from: ArrayBufferView, position: number): void {
    const { held } = this
    if (!held) File.with(join(this.folder, name), 'update', (file) => file.write(from, position))
    else {
      const start = startIn(held, name, position, from)
      copyBytes(held.heap.buffer, start, from.buffer, from.byteOffset, from.byteLength)
    }
  }

  read(name: FileName, into: ArrayBufferView, position: number): void {
    const { held } = this
    if (!held) File.with(join(this.folder, name), 'read', (file) => file.read(into, position))
    else {
      const start = startIn(held, name, position, into)
      copyBytes(into.buffer, into.byteOffset, held.heap.buffer, start, into.byteLength)
    }
  }

  /** The finished graph's files, if they are in memory. */
  heldFiles(graph: GraphInfo): HeldColumns | undefined {
    const { held } = this
    if (!held) return undefined
    const textEnd = new BigUint64Array(1)
    if (graph.ids.kind === 'text') this.read('ids.offsets', textEnd, 8 * graph.vertices)
    const files: HeldColumns['files'] = {}
    for (const [name, bytes = Number(textEnd[0])] of expectedFiles(graph))
      files[name] = { start: held.files[name]?.start as number, bytes }
    return { ...held, files }
  }
}

function startIn({ files }: HeldColumns, name: FileName, position: number, data: ArrayBufferView) {
  const file = files[name]
  if (file && position + data.byteLength <= file.bytes) return file.start + position
  throw new RangeError(`${name} has outgrown its room`)
}
