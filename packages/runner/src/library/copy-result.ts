// A result in memory needs no file, thread or closing, so that is where results go if they fit.

import { setImmediate } from 'node:timers/promises'
import type { ResultTable } from '@graphmill/graph-io/internal'
import { GIB, MIB, throwIfAborted } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { holdIds, idBytes } from '@graphmill/shard-format/internal'

const SHARE_OF_MEMORY = 1 / 16
/** Lets a small graph's result have further columns. */
const LEAST_ROOM_BYTES = 4 * MIB
const VALUES_PER_TURN = 2 ** 17

const heldIds = new WeakMap<StoreReader, StoreReader>()

const bytesOf = (store: StoreReader, columns: number) =>
  idBytes(store) + 8 * columns * store.graph.vertices

/** What to set aside for a copy: nothing, if not even the columns that it is sure to have would fit its share. */
export function copyingBytes(store: StoreReader, memoryBytes: number, columns: number): number {
  const share = Math.floor(Math.min(SHARE_OF_MEMORY * memoryBytes, 2 * GIB))
  return bytesOf(store, columns) <= share
    ? Math.min(share, Math.max(LEAST_ROOM_BYTES, bytesOf(store, columns)))
    : 0
}

/** Undefined if it would take more than the room. */
export async function copyIntoMemory(
  { store, columns, hasGaps }: ResultTable,
  roomBytes: number,
  signal: AbortSignal | undefined,
): Promise<ResultTable | undefined> {
  if (bytesOf(store, columns.length) > roomBytes) return undefined
  const held = heldIds.get(store) ?? (await holdIds(store))
  heldIds.set(store, held)
  const copies = []
  for (const column of columns) {
    const values = new Float64Array(store.graph.vertices)
    for (let first = 0; first < values.length; first += VALUES_PER_TURN) {
      const end = Math.min(values.length, first + VALUES_PER_TURN)
      for (let rank = first; rank < end; rank++) values[rank] = column.at(rank)
      await setImmediate()
      throwIfAborted(signal)
    }
    copies.push({ name: column.name, kind: column.kind, at: readerOf(values) })
  }
  return { store: held, columns: copies, hasGaps }
}

/** Made apart, so that it keeps nothing of the original alive. */
const readerOf = (values: Float64Array) => (rank: number) => values[rank]
