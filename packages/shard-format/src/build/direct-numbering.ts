// Numbers small integer ids through one table that is indexed by the id. The table first holds each
// id's tally, then its vertex number. In a bipartite graph the right side follows the left.

import { type Arena, MIB } from '@graphmill/runtime/internal'
import { MAX_VERTICES } from '../schema/limits.js'
import type { Block, VertexBlock } from './edge-sink.js'
import { type Numbering, type NumberingContext, readBlock, recordCount } from './numbering.js'
import {
  chooseOrder,
  DegreeOrderWriter,
  emptyHistogram,
  LOCAL_SPAN,
  RANKS_PER_STEP,
} from './vertex-order.js'

/** Set in the tally of an id that was declared as a vertex. */
const DECLARED = 2 ** 31
/** Beyond this many unused slots for each id in the file, hashing is cheaper than the table. */
const MAX_SLOTS_PER_MENTION = 8
const ALWAYS_AFFORDABLE_SLOTS = 2 ** 20
const MAX_BUFFER_BYTES = 2 * MIB
const SLOTS_PER_STEP = 2 ** 16

export interface PlainIds {
  edges: Block[]
  vertices: VertexBlock[]
  /** One more than the largest id on each side. */
  slots: [number, number]
}

/** Each is an edge's end, or a declaration. */
export const mentionsOf = (ids: PlainIds) => 2 * recordCount(ids.edges) + recordCount(ids.vertices)

/** What the workspace has left beside the table. */
const roomBeside = (threads: number, { freeBytes }: Arena, slots: number) =>
  freeBytes - Math.min(threads * MAX_BUFFER_BYTES, freeBytes / 2) - (4 * slots + 64)

/** False if the ids are too sparse, or too large for the memory. */
export function suitsTable(threads: number, workspace: Arena, ids: PlainIds): boolean {
  const slots = ids.slots[0] + ids.slots[1]
  const isSparse = slots > ALWAYS_AFFORDABLE_SLOTS + MAX_SLOTS_PER_MENTION * mentionsOf(ids)
  return !isSparse && slots <= MAX_VERTICES && roomBeside(threads, workspace, slots) >= 0
}

/** Collective. */
export function numberDirectly(context: NumberingContext, ids: PlainIds): Numbering {
  const { thread, loops, spool, stride } = context
  const workspace = context.workspace.borrow()
  const slots = ids.slots[0] + ids.slots[1]
  const targetOffset = context.bipartite ? ids.slots[0] : 0
  // Threads count in bytes of their own, which stay in cache; atomics would cost ten times as much.
  // Without room for those, one thread counts in the table itself.
  const affordable = roomBeside(thread.count, workspace, slots) / (slots + 64)
  const counters = Math.min(thread.count, affordable, 1 + mentionsOf(ids) / (slots + 1))
  const table = workspace.take(Uint32Array, slots)
  const tallies = Array.from({ length: counters }, () => workspace.take(Uint8Array, slots))
  const sides = [table.byteOffset, table.byteOffset + 4 * targetOffset] as const
  const arena = workspace.part(thread.index, thread.count)
  const buffer = arena.take(Uint32Array, context.blockRecords * stride)
  const fetch = (block: Block) =>
    [readBlock(spool, block, stride, buffer).byteOffset, block.count, 4 * stride] as const

  thread.forEachRange(slots, SLOTS_PER_STEP, (start, end) => {
    loops.clear(table.byteOffset + 4 * start, 4 * (end - start))
    for (const { byteOffset } of tallies) loops.clear(byteOffset + start, end - start)
  })
  const mine = tallies.at(thread.index)
  let local = 0
  if (mine || thread.isLeader) {
    for (let next = thread.claim(); next < ids.edges.length; next = thread.claim()) {
      const records = fetch(ids.edges[next])
      if (!context.bipartite) local += loops.countLocal(...records, Math.floor(slots * LOCAL_SPAN))
      if (!mine) loops.tallyEnds(...records, ...sides)
      else addCarries(buffer, loops.tallyInBytes(...records, mine.byteOffset, targetOffset), table)
      thread.progress('numbering vertices', next, 2 * ids.edges.length)
    }
  }
  const localShare = thread.sum(local) / recordCount(ids.edges)
  thread.forEachRange(slots, SLOTS_PER_STEP, (start, end) => {
    for (const { byteOffset } of tallies)
      loops.addTallies(table.byteOffset + 4 * start, byteOffset + start, end - start)
  })

  const numbering = thread.broadcast(() => {
    for (const block of ids.vertices) {
      const offset = block.side === 1 ? targetOffset : 0
      const declared = readBlock(spool, block, 1, buffer)
      for (let i = 0; i < declared.length; i++) table[declared[i] + offset] |= DECLARED
    }
    return assignNumbers(context, table, { sideSlots: ids.slots, localShare, arena })
  })

  const isIdentity =
    numbering.order === 'input' && numbering.vertices === slots && !context.bipartite
  thread.forEachChunk(isIdentity ? 0 : ids.edges.length, (next) => {
    const block = ids.edges[next]
    loops.translate(...fetch(block), ...sides)
    spool.write(buffer.subarray(0, block.count * stride), block)
    thread.progress('numbering vertices', ids.edges.length + next, 2 * ids.edges.length)
  })
  return numbering
}

/** `addTallies` later cuts a tally that has passed its limit back to that. */
function addCarries(slots: Uint32Array, count: number, table: Uint32Array): void {
  for (let i = 0; i < count; i++) if (table[slots[i]] < DECLARED) Atomics.add(table, slots[i], 256)
}

/** Writes the dictionary and the order, and turns each tally into a vertex number. */
function assignNumbers(
  context: NumberingContext,
  table: Uint32Array,
  { sideSlots, localShare, arena }: { sideSlots: number[]; localShare: number; arena: Arena },
): Numbering {
  const { thread, loops, columns } = context
  function inSteps(
    from: number,
    slots: number,
    visit: (at: number, count: number, id: number) => void,
  ) {
    for (let id = 0; id < slots; id += RANKS_PER_STEP) {
      thread.throwIfStopped()
      visit(table.byteOffset + 4 * (from + id), Math.min(RANKS_PER_STEP, slots - id), id)
    }
  }

  const histogram = emptyHistogram(arena)
  const undeclaredIds = arena.take(Uint32Array, 2).fill(0)
  const ids = arena.borrow().take(BigUint64Array, RANKS_PER_STEP)
  let vertices = 0
  const sides = sideSlots.slice(0, context.bipartite ? 2 : 1).map((slots, side) => {
    const before = vertices
    inSteps(side * sideSlots[0], slots, (at, count, id) => {
      const used = loops.listIds(
        at,
        count,
        id,
        ids.byteOffset,
        histogram.byteOffset,
        undeclaredIds.byteOffset,
      )
      columns.write('ids.integers', ids.subarray(0, used), 8 * vertices)
      vertices += used
    })
    return { count: vertices - before, negative: 0 }
  })
  const undeclared = {
    count: undeclaredIds[0],
    example: undeclaredIds[0] > 0 ? String(undeclaredIds[1]) : '',
  }

  const order = chooseOrder(context.order, histogram, () => localShare)
  const writer = order === 'degree' ? new DegreeOrderWriter(context, histogram, arena) : undefined
  let rank = 0
  inSteps(0, table.length, (at, count) => {
    writer?.place(loops.classifySlots(at, count, writer.classes.byteOffset))
    rank += loops.numberSlots(at, count, rank, writer?.vertices.byteOffset ?? 0)
  })
  return { vertices, ids: { kind: 'integer', sides }, order, undeclared }
}
