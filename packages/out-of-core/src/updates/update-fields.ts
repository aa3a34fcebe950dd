// The values of an update program's vertices and edges: on disk, and in memory an interval at a time.

import {
  type AnyUpdateProgram,
  type EdgeField,
  type EdgeList,
  fieldsOf,
  isList,
  listItemBytes,
} from '@graphmill/engine/internal'
import { type Arena, fillShared, type NumberArray } from '@graphmill/runtime/internal'
import type { Block } from '../shards/shards.js'
import type { Batch } from '../sweep/batches.js'
import type { SweepContext } from '../sweep/context.js'
import { VertexColumn } from '../sweep/run-state.js'
import type { Subgraph } from '../sweep/subgraph.js'
import type { Workload } from '../sweep/sweep.js'
import { type FieldValues, FixedColumn, type FixedValues } from './edge-columns.js'
import { ListColumn, ListValues } from './list-columns.js'
import { type Binding, type EdgeCursor, FixedAccess, ListAccess } from './update-vertex.js'

export interface LoadedFields extends Omit<Workload, 'compute'> {
  edgeValues: FieldValues[]
  /** Points the update function's objects at this interval. */
  bind(): void
}

const unbound = <T>() => ({ current: undefined }) as Binding<T>

export class UpdateFields {
  readonly vertexFields: { name: string; column: VertexColumn; binding: Binding<NumberArray> }[]
  private readonly edgeFields: {
    name: string
    column: FixedColumn | ListColumn
    binding: Binding<FieldValues>
  }[]

  constructor(
    private readonly context: SweepContext,
    program: AnyUpdateProgram,
  ) {
    const { vertexFields, edgeFields } = fieldsOf(program)
    const buffer = program.compressed ? new Uint8Array(8 * context.tuning.blockEdges) : undefined
    this.vertexFields = vertexFields.map(([name, type]) => ({
      name,
      column: new VertexColumn(context, type),
      binding: unbound(),
    }))
    this.edgeFields = edgeFields.map(([name, type]) => ({
      name,
      column: isList(type)
        ? new ListColumn(context, name, type)
        : new FixedColumn(context, type, buffer),
      binding: unbound(),
    }))
  }

  accessThrough(edges: EdgeCursor): Record<string, EdgeField | EdgeList> {
    return Object.fromEntries(
      this.edgeFields.map(({ name, column, binding }) => [
        name,
        column instanceof ListColumn
          ? new ListAccess(edges, binding as Binding<ListValues>)
          : new FixedAccess(edges, binding as Binding<FixedValues>),
      ]),
    )
  }

  /** Collective. Lists take whatever is left of the arena. */
  open(subgraph: Subgraph, arena: Arena): LoadedFields {
    const { vertexFields, edgeFields } = this
    const values = vertexFields.map(({ column }) => arena.take(column.Type, subgraph.vertices))
    const edgeValues = edgeFields.map(({ column }) =>
      column instanceof ListColumn
        ? new ListValues(column, subgraph.slots, arena)
        : column.open(subgraph.slots, arena),
    )
    const claims = edgeFields.map(({ column }) =>
      column instanceof ListColumn ? listItemBytes(column.type) : 0,
    )
    const claimed = claims.reduce((sum, claim) => sum + claim, 0)
    const heapBytes = arena.freeBytes - 64 * claims.length
    for (const [index, field] of edgeValues.entries())
      if (field instanceof ListValues) field.takeHeap((heapBytes * claims[index]) / claimed, arena)
    if (claimed > 0) this.context.thread.barrier()

    const load = ({ blocks, span }: Batch) => {
      for (const field of edgeValues) {
        for (const block of field.joinsBlocks ? [span] : blocks) field.load(block)
        fillShared(field.modified, 0, span.slot, span.slot + span.count)
      }
    }
    const isModified = ({ modified }: FieldValues, { slot, count }: Block) =>
      modified[slot] === 1 ||
      Buffer.from(modified.buffer, modified.byteOffset + slot, count).includes(1)
    const moveVertices = (way: 'load' | 'save') => () => {
      for (const [index, { column }] of vertexFields.entries())
        for (const [from, to] of subgraph.ranges)
          column[way](values[index].subarray(from, to), subgraph.first + from)
    }
    return {
      edgeValues,
      loadVertices: moveVertices('load'),
      loadIn: load,
      loadOut: load,
      bind() {
        for (const [index, { binding }] of vertexFields.entries()) binding.current = values[index]
        for (const [index, { binding }] of edgeFields.entries()) binding.current = edgeValues[index]
      },
      saveVertices: moveVertices('save'),
      save({ blocks, span }) {
        for (const field of edgeValues) {
          const changed = blocks.filter((block) => isModified(field, block))
          const isWhole = field.joinsBlocks && changed.length === blocks.length
          for (const block of isWhole ? [span] : changed) field.save(block)
        }
      },
      copyTo(block, next, nextBlock) {
        const { edgeValues: targets } = next as Workload & LoadedFields
        for (const [index, field] of edgeValues.entries())
          if (isModified(field, block)) field.copyTo(block, targets[index], nextBlock)
      },
    }
  }
}
