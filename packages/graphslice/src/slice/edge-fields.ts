// An edge carries just one number from worker to worker. So an edge with fields carries a ticket,
// which says where it came from, and its fields are fetched once it has found its place.

import type { ArrayType, NumberArray } from '@graphmill/runtime/internal'
import { groupBy } from './growing.js'
import { gatherLists, type Lists } from './reslice.js'
import type { Slice } from './slice.js'
import type { WorkerEnv } from './worker-env.js'

const NUMBERS_PER_WAVE = 2 ** 18

export const newColumn = <Column>(Type: ArrayType<Column>, length: number) =>
  new Type(new ArrayBuffer(length * Type.BYTES_PER_ELEMENT), 0, length)

export const columnLike = <Column extends NumberArray>(column: Column, length: number) =>
  newColumn(column.constructor as ArrayType<Column>, length)

export const ticketOf = ({ network }: WorkerEnv, position: number) =>
  position * network.workers + network.worker

/** An edge's weight, or else one of its fields. */
export const valueOfEdge = (
  { weights }: Slice,
  columns: NumberArray[],
  edge: number,
  part: number,
) => (part > 0 ? columns[part - 1][edge] : weights.length > 0 ? weights[edge] : 1)

/**
 * Collective. Replaces tickets by their edges' weights, and returns a column like each of `like` with
 * their fields. `valueAt` answers for this worker's own tickets.
 */
export function redeem(
  env: WorkerEnv,
  tickets: Float64Array,
  like: NumberArray[],
  valueAt: (position: number, part: number) => number,
): NumberArray[] {
  const { network } = env
  const { workers } = network
  env.checkMemory(tickets.length * like.reduce((sum, each) => sum + each.BYTES_PER_ELEMENT, 0))
  const columns = like.map((column) => columnLike(column, tickets.length))
  const parts = [tickets, ...columns]
  const perWave = Math.ceil(NUMBERS_PER_WAVE / parts.length)
  for (let first = 0; !network.all(first >= tickets.length); first += perWave) {
    const wave = tickets.subarray(first, first + perWave)
    const { order, starts } = groupBy(wave.length, workers, (i) => wave[i] % workers)
    const asked = order.map((i) => Math.floor(wave[i] / workers))
    const replies = network
      .exchange((peer) => [asked.subarray(starts[peer], starts[peer + 1])])
      .map(([positions]) =>
        parts.map((_, part) =>
          new Float64Array(positions.length).map((_, i) => valueAt(positions[i], part)),
        ),
      )
    for (const [peer, answers] of network.exchange((asker) => replies[asker]).entries())
      for (const [part, values] of answers.entries())
        for (let i = 0; i < values.length; i++)
          parts[part][first + order[starts[peer] + i]] = values[i]
    env.checkMemory()
    env.tick({ phase: "edges' fields moved", done: first, total: tickets.length })
  }
  return columns
}

export interface ListsWithFields extends Lists {
  columns: NumberArray[]
}

/** Collective. */
export function gatherListsWithFields(
  env: WorkerEnv,
  slice: Slice,
  side: 'out' | 'in',
  columns: NumberArray[],
): ListsWithFields {
  if (columns.length === 0) return { ...gatherLists(env, slice, side), columns }
  const weights = new Float64Array(slice.slots.length).map((_, edge) => ticketOf(env, edge))
  const lists = gatherLists(env, { ...slice, weights }, side)
  const valueAt = (edge: number, part: number) => valueOfEdge(slice, columns, edge, part)
  return { ...lists, columns: redeem(env, lists.values, columns, valueAt) }
}
