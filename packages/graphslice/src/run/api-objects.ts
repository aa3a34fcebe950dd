// The objects that a GraphSlice program's hooks get: views of a slice, moved along by the engine.

import type { SliceVertex } from '@graphmill/engine'
import { isAmongSources, type Separator, type SliceEdge } from '@graphmill/engine/internal'
import { ProgramError } from '@graphmill/runtime'
import { quoted } from '@graphmill/runtime/internal'
import type { Lists } from '../slice/reslice.js'
import { type Slice, sourceOf, targetOf } from '../slice/slice.js'
import type { MessageRouter } from './message-router.js'

/** A PostSeparator's subsets and subset, as one number. */
export const SUBSETS_UNIT = 2 ** 24

const ROW = new Float64Array(1)

/** A worker's state between changes to the graph. */
export interface WorkerState {
  slice: Slice
  router: MessageRouter
  values: Float64Array
  isHalted: Uint8Array
  lists: Partial<Record<'out' | 'in', Lists>>
  /** By PostSeparator, if the program can ask. */
  subsets: Float64Array
  sources: Uint32Array
  /** The slice's weights are the run's own copy. */
  ownsWeights: boolean
  /** Since the lists were gathered. */
  hasNewWeights: boolean
}

/** A typed array would store anything else as NaN or zero, and NaN stands for nothing. */
export function numberOf(value: unknown, what: string): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value
  throw new ProgramError(`${what} must be a number, not ${quoted(String(value))}.`)
}

export class VertexView implements SliceVertex {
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

  get value(): number {
    return this.#state.values[this.#index]
  }

  set value(value: number) {
    this.#state.values[this.#index] = numberOf(value, "a vertex's value")
  }

  send(separation: number): void {
    this.#state.router.senders.push(this.#index, numberOf(separation, 'what a vertex sends'))
  }

  voteToHalt(): void {
    this.#state.isHalted[this.#index] = 1
  }

  forEachOutEdge(visit: (target: number, value: number) => void): void {
    this.#forEach('out', visit)
  }

  forEachInEdge(visit: (source: number, value: number) => void): void {
    this.#forEach('in', visit)
  }

  #forEach(side: 'out' | 'in', visit: (neighbour: number, value: number) => void): void {
    const lists = this.#state.lists[side]
    if (!lists)
      throw new ProgramError(
        `to visit a vertex's ${side}-edges, the program needs lists: '${side}' or 'both'.`,
      )
    const { offsets, neighbours, values } = lists
    for (let at = offsets[this.#index], end = offsets[this.#index + 1]; at < end; at++)
      visit(neighbours[at], values[at])
  }
}

export class EdgeView implements SliceEdge {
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

  get source(): number {
    return sourceOf(this.#state.slice, this.#separator)
  }

  get target(): number {
    const { slice } = this.#state
    return targetOf(slice, slice.slots[this.#edge])
  }

  get value(): number {
    const { weights } = this.#state.slice
    return weights.length > 0 ? weights[this.#edge] : 1
  }

  set value(value: number) {
    const state = this.#state
    if (!state.ownsWeights) {
      // Later jobs get the slice as it was.
      const { weights, slots } = state.slice
      state.slice = {
        ...state.slice,
        weights: weights.length > 0 ? weights.slice() : new Float64Array(slots.length).fill(1),
      }
      state.ownsWeights = true
    }
    state.slice.weights[this.#edge] = numberOf(value, "an edge's value")
    state.hasNewWeights = true
  }

  send(message: number): void {
    const { router, slice } = this.#state
    ROW[0] = numberOf(message, 'a message')
    router.post(slice.slots[this.#edge], ROW, 0)
  }
}

export class SeparatorView implements Separator {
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
    return this.#separator < this.#state.values.length
  }

  get subsets(): number {
    return Math.floor(this.#subsets / SUBSETS_UNIT)
  }

  get subset(): number {
    return this.#subsets % SUBSETS_UNIT
  }

  get size(): number {
    const { offsets } = this.#state.slice
    return offsets[this.#separator + 1] - offsets[this.#separator]
  }

  forEachEdge(visit: (edge: SliceEdge) => void): void {
    const { offsets } = this.#state.slice
    const separator = this.#separator
    this.#edges[this.#depth] ??= new EdgeView(this.#state)
    const view = this.#edges[this.#depth++]
    for (let edge = offsets[separator], end = offsets[separator + 1]; edge < end; edge++)
      visit(EdgeView.at(view, separator, edge))
    this.#depth--
  }

  get #subsets(): number {
    return this.isPre
      ? SUBSETS_UNIT
      : this.#state.subsets[this.#separator - this.#state.values.length]
  }
}
