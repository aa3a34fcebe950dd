// The numbers that a store's vertices have in another order.

import type { Thread } from '@graphmill/runtime'
import { Arena, KIB } from '@graphmill/runtime/internal'
import {
  chooseOrder,
  classStarts,
  countInHistogram,
  degreeClass,
  emptyHistogram,
  LOCAL_SPAN,
  type OrderChoice,
} from '../build/vertex-order.js'
import type { StretchVisitor } from '../layouts/list-scanner.js'
import { directionsOf, newScanner } from '../part/part.js'
import { type StoreHandle, StoreReader } from '../read/store-reader.js'
import { arcCount, type GraphInfo, type VertexOrder } from '../schema/graph-info.js'
import { numberForLocality } from './locality.js'
import { Neighbourhoods, type Room } from './neighbourhoods.js'

const VERTICES_PER_REPORT = 2 ** 14

export interface Renumbering {
  order: VertexOrder
  /** By a vertex's present number. */
  numbers: Uint32Array
}

/** The most that finding the numbers holds beside its buffers, and so does writing the store. */
export const reorderingBytes = ({ vertices }: GraphInfo) => 16 * vertices

/** Collective, though the leader does all the work. */
export function chooseNumbers(
  thread: Thread,
  job: { store: StoreHandle; order: OrderChoice; room: Room },
): Renumbering {
  const numbers = thread.allocate(Uint32Array, job.store.graph.vertices)
  return thread.broadcast(() => {
    const store = new StoreReader(job.store)
    const { order, room } = job
    if (order === 'locality') {
      Neighbourhoods.with(thread, store, room, (lists) => numberForLocality(thread, lists, numbers))
      return { order, numbers }
    }
    if (store.graph.order !== 'input') store.file('order.ranks').read(numbers, 0)
    else for (let vertex = 0; vertex < numbers.length; vertex++) numbers[vertex] = vertex
    return {
      order: order === 'input' ? order : sortByDegree(thread, store, order, numbers),
      numbers,
    }
  })
}

/** Turns the ranks into numbers in degree order, unless `auto` decides against that. */
function sortByDegree(
  thread: Thread,
  store: StoreReader,
  choice: 'auto' | 'degree',
  ranks: Uint32Array,
): VertexOrder {
  const { graph } = store
  const scanners = directionsOf(graph).map((way) => newScanner(store, way, false))
  function forEachVertex(phase: string, visit: (vertex: number) => void): void {
    for (let vertex = 0; vertex < graph.vertices; vertex++) {
      visit(vertex)
      if (vertex % VERTICES_PER_REPORT > 0) continue
      thread.throwIfStopped()
      thread.progress(phase, vertex, graph.vertices)
    }
  }
  function localShare(): number {
    if (graph.ids.sides.length > 1) return 0
    const span = Math.floor(graph.vertices * LOCAL_SPAN)
    let [own, local] = [0, 0]
    const count: StretchVisitor = (targets, from, to) => {
      for (let i = from; i < to; i++) local += Number(Math.abs(ranks[targets[i]] - own) <= span)
    }
    forEachVertex('measuring locality', (vertex) => {
      own = ranks[vertex]
      scanners[0].scan(vertex, count)
    })
    return local / arcCount(graph)
  }

  const arena = new Arena(new ArrayBuffer(4 * KIB))
  const histogram = emptyHistogram(arena)
  /** By rank: its degree class, and then its number. */
  const table = new Uint32Array(graph.vertices)
  forEachVertex('counting degrees', (vertex) => {
    const ends = scanners.reduce((sum, scanner) => sum + scanner.degree(vertex), 0)
    const degree = Math.min(ends, 2 ** 31 - 1)
    table[ranks[vertex]] = degreeClass(degree)
    countInHistogram(histogram, degree)
  })
  const order = chooseOrder(choice, histogram, localShare)
  if (order === 'input') return order
  const next = classStarts(histogram, arena)
  for (let rank = 0; rank < table.length; rank++) table[rank] = next[table[rank]]++
  for (let vertex = 0; vertex < ranks.length; vertex++) ranks[vertex] = table[ranks[vertex]]
  return order
}
