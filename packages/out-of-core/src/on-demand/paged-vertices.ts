// A portable program's vertices behind a cache, and the few that its hooks are looking at.

import {
  type Channel,
  type Cursor,
  type Pass,
  type Rules,
  sourceVertices,
  VERTICES_PER_STEP,
  VertexSide,
} from '@graphmill/engine/internal'
import type { EdgeDirection } from '@graphmill/shard-format/internal'
import { listsOf, orientationOf } from '../disk/orientation.js'
import { COLUMN_BITS, CursorVertex, type VertexCursor } from '../disk/vertex-cursor.js'
import type { VertexFile } from '../disk/vertex-file.js'
import type { KernelContext } from '../kernels/kernel.js'
import type { PagedArray } from './paged-array.js'
import type { PagedGraph, PagedLists } from './paged-graph.js'

/** The consecutive vertices that the hooks see: a stretch in a sweep, and otherwise one. */
class Window implements Cursor, VertexCursor {
  first = 0
  count = 0
  index = 0
  unread = 0
  isChanged = false
  readonly empty = Number.NaN
  readonly values: Float64Array
  readonly flags = new Uint8Array(VERTICES_PER_STEP)
  readonly mail = new Float64Array(VERTICES_PER_STEP)
  readonly ranks = new Uint32Array(VERTICES_PER_STEP)
  readonly outDegrees = new Uint32Array(VERTICES_PER_STEP)
  readonly inDegrees = new Uint32Array(VERTICES_PER_STEP)
  readonly outWeights: Float64Array | undefined

  constructor(
    width: number,
    isWeighted: boolean,
    private readonly facts: Record<keyof typeof COLUMN_BITS, (vertex: number) => number>,
  ) {
    this.values = new Float64Array(VERTICES_PER_STEP * width)
    this.outWeights = isWeighted ? new Float64Array(VERTICES_PER_STEP) : undefined
  }

  moveTo(first: number, count: number): void {
    this.first = first
    this.count = count
    this.unread = ~0
  }

  read(column: keyof typeof COLUMN_BITS): void {
    const into = this[column]
    for (let i = 0; into && i < this.count; i++) into[i] = this.facts[column](this.first + i)
    this.unread &= ~COLUMN_BITS[column]
  }
}

export class PagedVertices {
  readonly values: PagedArray
  readonly flags: PagedArray
  readonly window: Window
  readonly side: VertexSide
  private readonly lists = new Map<EdgeDirection, PagedLists>()

  /** It opens the lists, so any other array must have been taken. */
  constructor(
    { store, job }: KernelContext,
    private readonly graph: PagedGraph,
    private readonly rules: Rules,
    file: VertexFile,
  ) {
    const { vertices, weights, directed } = graph.info
    this.values = graph.perVertex(Float64Array, rules.width, file.valuesAt)
    this.flags = graph.perVertex(Uint8Array, 1, file.flagsAt)
    const directions = [...new Set(rules.channels.flatMap((each) => this.directionsOf(each)))]
    for (const [index, lists] of graph.open(directions, rules.traits.usesWeights).entries())
      this.lists.set(directions[index], lists)

    // Few programs ask for what their own lists do not tell, so that has only the store's small cache.
    const degreesOf = (direction: EdgeDirection) => {
      const lists = this.lists.get(directed ? direction : 'out') ?? store.adjacency(direction)
      return (vertex: number) => lists.start(vertex + 1) - lists.start(vertex)
    }
    const out = store.adjacency('out')
    this.window = new Window(rules.width, weights !== undefined, {
      ranks: (vertex) => graph.rankOf(vertex),
      outDegrees: degreesOf('out'),
      inDegrees: degreesOf('in'),
      outWeights(vertex) {
        let sum = 0
        for (let arc = out.start(vertex), end = out.start(vertex + 1); arc < end; arc++)
          sum += out.weight(arc)
        return sum
      },
    })
    const vertex = new CursorVertex(this.window, sourceVertices(job, store))
    this.side = new VertexSide(rules, this.window, vertex, { vertices, openStore: () => store })
  }

  listsOf(channel: Channel): PagedLists[] {
    return this.directionsOf(channel).map((each) => this.lists.get(each) as PagedLists)
  }

  /** Shows one vertex's values to the hooks. */
  show(vertex: number, count = 1): void {
    const { window, values } = this
    const { width } = this.rules
    window.moveTo(vertex, count)
    for (let i = 0; i < count * width; i++) window.values[i] = values.get(vertex * width + i)
  }

  /** Does a pass's work on some vertices, and empties their mail. Returns how many it has flagged. */
  visit(pass: Pass, first: number, count: number, mail: PagedArray | undefined): number {
    const { window, values, flags } = this
    const { width } = this.rules
    this.show(first, count)
    for (let i = 0; i < count; i++) {
      window.flags[i] = pass.readsFlags ? flags.get(first + i) : 0
      window.mail[i] = mail ? mail.get(first + i) : Number.NaN
      if (!Number.isNaN(window.mail[i])) mail?.set(first + i, Number.NaN)
    }
    const [flagged] = this.side.visit(pass, 0, count, mail !== undefined)
    for (let i = 0; i < count * width; i++) values.set(first * width + i, window.values[i])
    for (let i = 0; i < count; i++) flags.set(first + i, window.flags[i])
    return flagged
  }

  /** The same on all of them. */
  sweep(pass: Pass, mail: PagedArray | undefined, onFlagged: (vertex: number) => void): number {
    const { vertices } = this.graph.info
    let flagged = 0
    for (let first = 0; first < vertices; first += VERTICES_PER_STEP) {
      const count = Math.min(VERTICES_PER_STEP, vertices - first)
      flagged += this.visit(pass, first, count, mail)
      for (let i = 0; i < count; i++) if (this.window.flags[i] !== 0) onFlagged(first + i)
    }
    return flagged
  }

  flush(): void {
    this.values.flush()
    this.flags.flush()
  }

  private directionsOf({ view }: Channel): EdgeDirection[] {
    return listsOf(orientationOf(view, this.graph.info), 'out')
  }
}

/** What an edge makes of a message. */
export function carried(channel: Channel, message: number, lists: PagedLists, arc: number): number {
  if (channel.along === undefined) return message
  const result = +channel.along(message, lists.weights === undefined ? 1 : lists.weights.get(arc))
  return Number.isNaN(result) ? channel.notANumber('along or combine') : result
}
