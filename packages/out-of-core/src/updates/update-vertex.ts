// The objects that an update function sees. One set for each thread moves from vertex to vertex.

import { checkNumber, type EdgeField, type EdgeList } from '@graphmill/engine/internal'
import { ProgramError } from '@graphmill/runtime'
import type { NumberArray } from '@graphmill/runtime/internal'
import { CursorVertex, type VertexCursor } from '../disk/vertex-cursor.js'
import type { Side } from '../sweep/subgraph.js'
import type { FixedValues } from './edge-columns.js'
import type { ListValues } from './list-columns.js'

/** Holds one field's values for the interval at hand. */
export interface Binding<T> {
  current: T
}

/** The current vertex's stretch of its in-edges or out-edges. */
export class EdgeCursor {
  side!: Side
  start = 0
  count = 0
  hasAskedForNeighbours = false

  /** With a `refusal` the edges cannot be written, for that reason. */
  constructor(private readonly refusal?: string) {}

  moveTo(index: number): void {
    this.start = this.side.offsets[index]
    this.count = this.side.offsets[index + 1] - this.start
  }

  /** Any other edge would be some other vertex's. */
  indexOf(edge: number): number {
    if (edge >>> 0 === edge && edge < this.count) return this.start + edge
    throw new ProgramError(`there is no edge ${edge} among these ${this.count}.`)
  }

  slotOf(edge: number): number {
    return this.side.slots[this.indexOf(edge)]
  }

  checkWritable(): void {
    if (this.refusal !== undefined) throw new ProgramError(this.refusal)
  }
}

export class FixedAccess implements EdgeField {
  readonly #edges: EdgeCursor
  readonly #field: Binding<FixedValues>

  constructor(edges: EdgeCursor, field: Binding<FixedValues>) {
    this.#edges = edges
    this.#field = field
  }

  get(edge: number): number {
    return this.#field.current.values[this.#edges.slotOf(edge)]
  }

  set(edge: number, value: number): void {
    const { values, modified } = this.#field.current
    const slot = this.#edges.slotOf(edge)
    this.#edges.checkWritable()
    values[slot] = checkNumber(value)
    modified[slot] = 1
  }

  fill(value: number): void {
    const { values, modified } = this.#field.current
    const { side, start, count } = this.#edges
    const { slots } = side
    checkNumber(value)
    this.#edges.checkWritable()
    for (let edge = start, end = start + count; edge < end; edge++) {
      const slot = slots[edge]
      values[slot] = value
      modified[slot] = 1
    }
  }
}

export class ListAccess implements EdgeList {
  readonly #edges: EdgeCursor
  readonly #field: Binding<ListValues>

  constructor(edges: EdgeCursor, field: Binding<ListValues>) {
    this.#edges = edges
    this.#field = field
  }

  length(edge: number): number {
    return this.#field.current.lengths[this.#edges.slotOf(edge)]
  }

  at(edge: number, index: number): number {
    const { starts, lengths, items } = this.#field.current
    const slot = this.#edges.slotOf(edge)
    if (index >>> 0 === index && index < lengths[slot]) return items[starts[slot] + index]
    throw new ProgramError(`there is no item ${index} in a list of ${lengths[slot]}.`)
  }

  set(edge: number, given: ArrayLike<number>): void {
    const lists = this.#field.current
    this.#edges.checkWritable()
    if (typeof given?.length !== 'number') throw new ProgramError('a list is set from an array.')
    lists.items.set(given, lists.resize(this.#edges.slotOf(edge), given.length, 0))
  }

  push(edge: number, item: number): void {
    const lists = this.#field.current
    const slot = this.#edges.slotOf(edge)
    const length = lists.lengths[slot]
    this.#edges.checkWritable()
    lists.items[lists.resize(slot, length + 1, length) + length] = checkNumber(item)
  }
}

class EdgesView {
  readonly #edges: EdgeCursor
  readonly #lacksWeights: boolean

  constructor(edges: EdgeCursor, lacksWeights: boolean) {
    this.#edges = edges
    this.#lacksWeights = lacksWeights
  }

  get count(): number {
    return this.#edges.count
  }

  neighbour(edge: number): number {
    const { side } = this.#edges
    if (side.readNeighbours !== undefined) {
      side.readNeighbours()
      side.readNeighbours = undefined
      this.#edges.hasAskedForNeighbours = true
    }
    return side.neighbours[this.#positionOf(edge)]
  }

  weight(edge: number): number {
    if (this.#lacksWeights)
      throw new ProgramError('the program asks for a weight, but has weights: false.')
    const { weights } = this.#edges.side
    const position = this.#positionOf(edge)
    return weights === undefined ? 1 : weights[position]
  }

  #positionOf(edge: number): number {
    return this.#edges.side.bySlot ? this.#edges.slotOf(edge) : this.#edges.indexOf(edge)
  }
}

export function edgesView(
  edges: EdgeCursor,
  lacksWeights: boolean,
  fields: Record<string, EdgeField | EdgeList>,
): object {
  for (const field of Object.values(fields)) Object.freeze(field)
  return Object.freeze(Object.assign(new EdgesView(edges, lacksWeights), fields))
}

/** Frozen, so that writing to a misspelt field is an error. */
export function vertexView(
  cursor: VertexCursor,
  sources: Uint32Array,
  edges: { in: object; out: object },
  fields: [name: string, values: Binding<NumberArray>][],
): object {
  const vertex = Object.assign(new CursorVertex(cursor, sources), edges)
  for (const [name, values] of fields) {
    Object.defineProperty(vertex, name, {
      enumerable: true,
      get: () => values.current[cursor.index],
      set(value) {
        values.current[cursor.index] = checkNumber(value)
      },
    })
  }
  return Object.freeze(vertex)
}
