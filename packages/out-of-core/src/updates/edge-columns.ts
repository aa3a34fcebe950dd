// The fixed-size fields of an update program's edges. Each is a column of its own on disk, so that
// a block is written only for the fields that changed in it.

import type { FieldType } from '@graphmill/engine/internal'
import type { Arena, NumberArray } from '@graphmill/runtime/internal'
import { blockLimit } from '../shards/layout-file.js'
import type { Block } from '../shards/shards.js'
import type { SweepContext } from '../sweep/context.js'
import { takeZeroed } from '../sweep/run-state.js'
import { packBlock, unpackBlock } from './block-codec.js'

/** One field of the edges of one interval, by slot. */
export interface FieldValues {
  readonly modified: Uint8Array
  /** Whether consecutive blocks can be read and written as one. */
  readonly joinsBlocks: boolean
  load(block: Block): void
  save(block: Block): void
  copyTo(block: Block, other: FieldValues, otherBlock: Block): void
}

export interface FixedValues extends FieldValues {
  readonly values: NumberArray
}

/** Makes something for each copy that an engine keeps of an edge's values. */
export function perCopy<T>(context: SweepContext, make: (edges: number, blocks: number) => T): T[] {
  const { intervals, edges } = context.shards
  const blocks = blockLimit(edges, intervals, context.tuning.blockEdges)
  return Array.from({ length: context.valueCopies }, () => make(edges, blocks))
}

export class FixedColumn {
  private readonly positions: number[]
  /** Each block's length if it is packed, else 0. A packed block keeps its place, and leaves a gap. */
  private readonly packedLengths: Uint32Array[] | undefined
  private readonly packed: Uint8Array

  /** Blocks are compressed if there is a `buffer`: this thread's, with room for a block of doubles. */
  constructor(
    private readonly context: SweepContext,
    private readonly Type: FieldType,
    buffer: Uint8Array | undefined,
  ) {
    this.positions = perCopy(context, (edges) =>
      context.io.values.reserve(edges * Type.BYTES_PER_ELEMENT),
    )
    this.packedLengths =
      buffer && perCopy(context, (_, blocks) => takeZeroed(context, Uint32Array, blocks))
    this.packed = buffer ?? new Uint8Array(0)
  }

  open(slots: number, arena: Arena): FixedValues {
    const { Type, positions, packedLengths, packed } = this
    const { io } = this.context
    const width = Type.BYTES_PER_ELEMENT
    const values = arena.take(Type, slots)
    const bytesOf = ({ slot, count }: Block) =>
      new Uint8Array(values.buffer, values.byteOffset + slot * width, count * width)
    const positionOf = (block: Block) => positions[block.copy] + block.start * width
    return {
      values,
      joinsBlocks: !packedLengths,
      modified: arena.take(Uint8Array, slots),
      load(block) {
        const length = packedLengths?.[block.copy][block.id]
        io.readValues(
          length ? packed.subarray(0, length) : bytesOf(block),
          positionOf(block),
          block,
        )
        if (length) unpackBlock(packed, width, bytesOf(block))
      },
      save(block) {
        const length = packedLengths ? packBlock(bytesOf(block), width, packed) : 0
        if (packedLengths) packedLengths[block.copy][block.id] = length
        io.writeValues(
          length ? packed.subarray(0, length) : bytesOf(block),
          positionOf(block),
          block,
        )
      },
      copyTo: ({ slot, count }, other, otherBlock) =>
        (other as FixedValues).values.set(values.subarray(slot, slot + count), otherBlock.slot),
    }
  }
}
