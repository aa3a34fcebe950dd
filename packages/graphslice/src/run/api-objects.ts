// The objects that a GraphSlice program's hooks get: views of a slice, moved along by the engine.

import { type AnySliceProgram, type Fields, isAmongSources } from '@graphmill/engine/internal'
import { ProgramError } from '@graphmill/runtime'
import { copyOf, type NumberArray } from '@graphmill/runtime/internal'
import type { ListsWithFields } from '../slice/edge-fields.js'
import { type Slice, sourceOf, targetOf } from '../slice/slice.js'
import { edgeFormOf, type Fit, type Form, fitOf, formOf, numberOf, onceFor } from './api-values.js'
import type { MessageRouter } from './message-router.js'
import { SUBSETS_UNIT } from './subsets.js'

export const vertexFieldsOf = (program: AnySliceProgram): Fields =>
  program.vertexFields ?? { value: Float64Array }

/** What the views need of a program. */
export interface Shape {
  Vertex: typeof VertexView
  Edge: typeof EdgeView
  message: Form
  separation: Form
  /** As `lists` shows it. */
  edge: Form
  /** Room for any one of these. */
  row: Float64Array
}

/** A worker's state from one slicing to the next. */
export interface WorkerState {
  /** The object is the run's own, but its arrays only once they have been replaced. */
  slice: Slice
  router: MessageRouter
  shape: Shape
  /** An array for each field: by index, and in the order of the slice's edges. */
  vertexColumns: NumberArray[]
  edgeColumns: NumberArray[]
  isHalted: Uint8Array
  lists: Partial<Record<'out' | 'in', ListsWithFields>>
  /** By separator, if the program can ask. */
  subsets: Uint32Array
  sources: Uint32Array
  /** The slice's weights are the run's own copy. */
  ownsWeights: boolean
  /** Since the lists were gathered. */
  hasNewEdgeValues: boolean
}

export class VertexView {
  readonly #state: WorkerState
  #index = 0

  constructor(state: WorkerState) {
    this.#state = state
    // Setting a misspelt property is then an error.
    Object.preventExtensions(this)
  }

  static at(view: VertexView, index: number): VertexView {
    view.#index = index
    return view
  }

  static readonly access: Access<VertexView> = {
    positionOf: (view) => view.#index,
    toRead: (view) => view.#state.vertexColumns,
    toWrite: (view) => view.#state.vertexColumns,
  }

  get rank(): number {
    return this.#state.slice.ranks[this.#index]
  }

  get isSource(): boolean {
    return isAmongSources(this.#state.sources, this.rank)
  }

  get outDegree(): number {
    return this.#state.slice.outDegrees[this.#index]
  }

  get inDegree(): number {
    return this.#state.slice.inDegrees[this.#index]
  }

  send(separation: unknown): void {
    const { router, shape } = this.#state
    shape.separation.write(separation, shape.row, 0)
    router.senders.copy(this.#index, shape.row, 0)
  }

  voteToHalt(): void {
    this.#state.isHalted[this.#index] = 1
  }

  forEachOutEdge(visit: (target: number, value: unknown) => void): void {
    this.#forEach('out', visit)
  }

  forEachInEdge(visit: (source: number, value: unknown) => void): void {
    this.#forEach('in', visit)
  }

  #forEach(side: 'out' | 'in', visit: (neighbour: number, value: unknown) => void): void {
    const lists = this.#state.lists[side]
    if (!lists)
      throw new ProgramError(
        `to visit a vertex's ${side}-edges, the program needs lists: '${side}' or 'both'.`,
      )
    const { offsets, ends, neighbours, values, columns } = lists
    const { edge, row } = this.#state.shape
    for (let at = offsets[this.#index], end = ends[this.#index]; at < end; at++) {
      if (columns.length === 0) {
        visit(neighbours[at], values[at])
        continue
      }
      row[0] = values[at]
      for (let column = 0; column < columns.length; column++) row[1 + column] = columns[column][at]
      visit(neighbours[at], Object.freeze(edge.read(row, 0)))
    }
  }
}

export class EdgeView {
  readonly #state: WorkerState
  #separator = 0
  #edge = 0

  constructor(state: WorkerState) {
    this.#state = state
    Object.preventExtensions(this)
  }

  static at(view: EdgeView, separator: number, edge: number): EdgeView {
    view.#separator = separator
    view.#edge = edge
    return view
  }

  static readonly access: Access<EdgeView> = {
    positionOf: (view) => view.#edge,
    toRead: (view) => view.#state.edgeColumns,
    toWrite(view) {
      view.#state.hasNewEdgeValues = true
      return view.#state.edgeColumns
    },
  }

  get source(): number {
    return sourceOf(this.#state.slice, this.#separator)
  }

  get target(): number {
    const { slice } = this.#state
    return targetOf(slice, slice.slots[this.#edge])
  }

  get weight(): number {
    const { weights } = this.#state.slice
    return weights.length > 0 ? weights[this.#edge] : 1
  }

  set weight(value: number) {
    const state = this.#state
    const { slice } = state
    // Later jobs get the slice as it was.
    if (slice.weights.length === 0) slice.weights = new Float64Array(slice.slots.length).fill(1)
    else if (!state.ownsWeights) slice.weights = slice.weights.slice()
    state.ownsWeights = true
    slice.weights[this.#edge] = numberOf(value, "an edge's value")
    state.hasNewEdgeValues = true
  }

  send(message: unknown): void {
    const { router, slice, shape } = this.#state
    shape.message.write(message, shape.row, 0)
    router.post(slice.slots[this.#edge], shape.row, 0)
  }
}

/** Without fields, an edge's one value is its weight. */
class PlainEdgeView extends EdgeView {
  get value(): number {
    return this.weight
  }

  set value(value: number) {
    this.weight = value
  }
}

export class SeparatorView {
  readonly #state: WorkerState
  /** One for each depth of loops within loops. */
  readonly #edges: EdgeView[] = []
  #depth = 0
  #separator = 0

  constructor(state: WorkerState) {
    this.#state = state
    Object.preventExtensions(this)
  }

  static at(view: SeparatorView, separator: number): SeparatorView {
    view.#separator = separator
    return view
  }

  get source(): number {
    return sourceOf(this.#state.slice, this.#separator)
  }

  get isPre(): boolean {
    return this.#separator < this.#state.isHalted.length
  }

  get subsets(): number {
    return Math.floor(this.#subsets / SUBSETS_UNIT)
  }

  get subset(): number {
    return this.#subsets % SUBSETS_UNIT
  }

  get size(): number {
    const { offsets, ends } = this.#state.slice
    return ends[this.#separator] - offsets[this.#separator]
  }

  forEachEdge(visit: (edge: EdgeView) => void): void {
    const { offsets, ends } = this.#state.slice
    const separator = this.#separator
    this.#edges[this.#depth] ??= new this.#state.shape.Edge(this.#state)
    const view = this.#edges[this.#depth++]
    for (let edge = offsets[separator], end = ends[separator]; edge < end; edge++)
      visit(EdgeView.at(view, separator, edge))
    this.#depth--
  }

  get #subsets(): number {
    return this.#state.subsets[this.#separator]
  }
}

interface Access<View> {
  positionOf(view: View): number
  toRead(view: View): NumberArray[]
  toWrite(view: View): NumberArray[]
}

/** Copied for each field, so it refers to nothing outside itself. */
function accessor<View>({ positionOf, toRead, toWrite }: Access<View>, column: number, fit: Fit) {
  return {
    get(this: View) {
      return toRead(this)[column][positionOf(this)]
    },
    set(this: View, value: unknown) {
      toWrite(this)[column][positionOf(this)] = fit(value)
    },
  }
}

function withFields<Class extends typeof VertexView | typeof EdgeView>(
  View: Class,
  fields: Fields,
  owner: string,
): Class {
  for (const [column, [name, Type]] of Object.entries(fields).entries()) {
    const fit = fitOf(Type, `${owner}'s ${name}`)
    Object.defineProperty(View.prototype, name, copyOf(accessor<never>)(View.access, column, fit))
  }
  return View
}

export function shapeOf(program: AnySliceProgram): Shape {
  const { edgeFields, messageFields, separationFields = messageFields } = program
  const vertexFields = vertexFieldsOf(program)
  const forms = {
    message: formOf(messageFields, 'a message'),
    separation: formOf(separationFields, 'what a vertex sends'),
    edge: edgeFormOf(program, "an edge's value"),
  }
  return {
    ...forms,
    row: new Float64Array(Math.max(...Object.values(forms).map(({ width }) => width))),
    Vertex: onceFor('vertex', vertexFields, () =>
      withFields(class Vertex extends VertexView {}, vertexFields, 'a vertex'),
    ),
    Edge: edgeFields
      ? onceFor('edge', edgeFields, () =>
          withFields(class Edge extends EdgeView {}, edgeFields, 'an edge'),
        )
      : PlainEdgeView,
  }
}
