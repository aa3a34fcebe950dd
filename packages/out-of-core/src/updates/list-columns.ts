// Edge values of variable length. In memory the lists of an interval share a heap. On disk a block
// is its lists' lengths and then their items, and moves to the end of the file when it outgrows its room.

import type { ListType } from '@graphmill/engine/internal'
import { ResourceError } from '@graphmill/runtime'
import type { Arena, NumberArray } from '@graphmill/runtime/internal'
import type { Block } from '../shards/shards.js'
import type { SweepContext } from '../sweep/context.js'
import { takeZeroed } from '../sweep/run-state.js'
import { type FieldValues, perCopy } from './edge-columns.js'

/** For each block: its position, its room in bytes, and its items. No room means never written. */
const PLACE = 3
export const LIST_BLOCK_BYTES = 8 * PLACE
const MAX_HEAP_ITEMS = 2 ** 31 - 1
const STAGED_ITEMS = 2 ** 13

export class ListColumn {
  readonly places: Float64Array[]
  readonly staging: NumberArray

  constructor(
    readonly context: SweepContext,
    readonly name: string,
    readonly type: ListType,
  ) {
    this.places = perCopy(context, (_, blocks) => takeZeroed(context, Float64Array, PLACE * blocks))
    this.staging = new type.listOf(new ArrayBuffer(8 * STAGED_ITEMS), 0, STAGED_ITEMS)
  }
}

export class ListValues implements FieldValues {
  readonly joinsBlocks = false
  readonly modified: Uint8Array
  readonly starts: Uint32Array
  readonly lengths: Uint32Array
  items!: NumberArray
  private readonly rooms: Uint32Array
  private readonly used: Uint32Array

  constructor(
    private readonly column: ListColumn,
    slots: number,
    arena: Arena,
  ) {
    this.modified = arena.take(Uint8Array, slots)
    this.starts = arena.take(Uint32Array, slots)
    this.lengths = arena.take(Uint32Array, slots)
    this.rooms = arena.take(Uint32Array, slots)
    this.used = arena.take(Uint32Array, 1)
  }

  /** The next barrier publishes the empty heap. */
  takeHeap(bytes: number, arena: Arena): void {
    const { listOf } = this.column.type
    this.items = arena.take(
      listOf,
      Math.min(MAX_HEAP_ITEMS, Math.floor(bytes / listOf.BYTES_PER_ELEMENT)),
    )
    if (this.column.context.thread.isLeader) this.used[0] = 0
  }

  /** Gives a list a new length, keeps its first `kept` items, and returns where it starts. */
  resize(slot: number, length: number, kept: number): number {
    const { starts, rooms } = this
    if (length > rooms[slot]) {
      rooms[slot] = Math.max(length, 2 * rooms[slot])
      const start = this.allocate(rooms[slot])
      this.items.copyWithin(start, starts[slot], starts[slot] + kept)
      starts[slot] = start
    }
    this.lengths[slot] = length
    this.modified[slot] = 1
    return starts[slot]
  }

  load(block: Block): void {
    const { io } = this.column.context
    const { starts, rooms } = this
    const [position, room, items] = this.column.places[block.copy].subarray(
      PLACE * block.id,
      PLACE * (block.id + 1),
    )
    const lengths = this.lengths.subarray(block.slot, block.slot + block.count)
    let start = this.allocate(items)
    if (room === 0) lengths.fill(0)
    else {
      io.readValues(lengths, position, block)
      io.readValues(this.items.subarray(start, start + items), position + lengths.byteLength, block)
    }
    rooms.set(lengths, block.slot)
    for (let i = 0; i < lengths.length; i++) {
      starts[block.slot + i] = start
      start += lengths[i]
    }
  }

  save(block: Block): void {
    const { context, staging, places } = this.column
    const { starts, items } = this
    const lengths = this.lengths.subarray(block.slot, block.slot + block.count)
    const place = places[block.copy].subarray(PLACE * block.id)
    place[2] = lengths.reduce((sum, length) => sum + length, 0)
    const bytes = lengths.byteLength + place[2] * items.BYTES_PER_ELEMENT
    if (bytes > place[1]) place.set([context.io.append(2 * bytes), 2 * bytes])

    let position = place[0]
    const write = (data: NumberArray) => {
      context.io.writeValues(data, position, block)
      position += data.byteLength
    }
    write(lengths)
    let staged = 0
    for (let i = 0; i < lengths.length; i++) {
      for (let item = starts[block.slot + i], end = item + lengths[i]; item < end; item++) {
        staging[staged++] = items[item]
        if (staged < staging.length) continue
        write(staging)
        staged = 0
      }
    }
    write(staging.subarray(0, staged))
  }

  copyTo({ slot, count }: Block, other: FieldValues, otherBlock: Block): void {
    const { starts, lengths, items } = this
    const target = other as ListValues
    for (let i = 0; i < count; i++) {
      const start = target.resize(otherBlock.slot + i, lengths[slot + i], 0)
      for (let item = 0; item < lengths[slot + i]; item++)
        target.items[start + item] = items[starts[slot + i] + item]
    }
  }

  private allocate(items: number): number {
    const start = items > this.items.length ? Infinity : Atomics.add(this.used, 0, items)
    if (start + items <= this.items.length) return start
    throw new ResourceError(
      `The lists of the edge field ${this.column.name} have outgrown the memory of their interval. Raise its averageLength.`,
    )
  }
}
