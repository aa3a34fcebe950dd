// One interval of an evolving graph in memory: its shard, its windows on the others, and the rows that
// wait in the buffer. Slots go in that order, the buffered in-edges before the buffered out-edges.

import {
  type Extent,
  type FixedValues,
  runTasks,
  Subgraph,
  type SweepContext,
  type Task,
  type Updater,
  VERTEX_LOAD,
} from '@graphmill/out-of-core/internal/intervals'
import { criticalVertices } from '../critical-vertices.js'
import type { EdgeBuffer } from './edge-buffer.js'
import {
  FIRST_FIELD,
  type Place,
  REMOVED,
  type RowFile,
  type Rows,
  SOURCES,
  TARGETS,
  takeRows,
} from './rows.js'
import type { ShardTable } from './shard-table.js'

/** Consecutive rows of a shard, and their slots. */
interface Stretch extends Place {
  row: number
  count: number
  slot: number
}

/** Plain data, from the leader. */
export interface IntervalPlan {
  index: number
  first: number
  end: number
  shard: Stretch
  /** On each shard in turn. The one on its own shard lies within `shard`. */
  windows: Stretch[]
  /** The slots of buffered rows: edges that come in, that stay within, and that go out. */
  buffered: { slot: number; inward: number; within: number; outward: number }
  load: number
}

/** For the leader, who alone needs the buffer's `rows`, in the order of their slots. */
export function planInterval(table: ShardTable, buffer: EdgeBuffer, index: number) {
  const { position, room, first, end, count, buffered } = table.shards[index]
  let slot = count
  const windows = table.shards.map((shard, other): Stretch => {
    const row = table.lowerBound(shard, first, 0)
    const length = table.lowerBound(shard, end, 0) - row
    const start = other === index ? row : slot
    if (other !== index) slot += length
    return { position: shard.position, room: shard.room, row, count: length, slot: start }
  })
  const isWithin = (column: number, row: number) =>
    buffer.rows[column][row] >= first && buffer.rows[column][row] < end
  const inward = buffered.filter((row) => !isWithin(SOURCES, row))
  const within = buffered.filter((row) => isWithin(SOURCES, row))
  const outward: number[] = []
  for (let row = 0; row < buffer.count; row++)
    if (isWithin(SOURCES, row) && !isWithin(TARGETS, row)) outward.push(row)
  const rows = inward.concat(within, outward)
  const plan: IntervalPlan = {
    index,
    first,
    end,
    shard: { position, room, row: 0, count, slot: 0 },
    windows,
    buffered: { slot, inward: inward.length, within: within.length, outward: outward.length },
    load: slot + rows.length + windows[index].count + within.length + VERTEX_LOAD * (end - first),
  }
  return { plan, rows }
}

function extentOf({ first, end, shard, windows, buffered }: IntervalPlan): Extent {
  return {
    first,
    vertices: end - first,
    inEdges: shard.count + buffered.inward + buffered.within,
    outEdges: windows.reduce((sum, { count }) => sum + count, buffered.within + buffered.outward),
    inBlocks: [],
    outBlocks: [],
  }
}

export interface IntervalWork {
  file: RowFile
  updater: Updater
  buffer: EdgeBuffer
  /** Empty but on the leader. */
  bufferedRows: number[]
  runStage(tasks: Task[]): void
}

/** Collective. Loads an interval, updates its vertices, and writes back what they changed. */
export function runInterval(context: SweepContext, plan: IntervalPlan, work: IntervalWork): void {
  const { thread, io, tuning } = context
  const { file, updater, buffer, bufferedRows } = work
  const arena = context.workspace.borrow()
  const unlimited = { ...context, capacity: Infinity }
  const subgraph = new Subgraph(unlimited, plan.index, arena, true, extentOf(plan))
  const structure = takeRows(file.types.slice(0, FIRST_FIELD), subgraph.slots, arena)
  const [sources, targets, weights] = structure
  Object.assign(subgraph.in, { neighbours: sources, weights })
  Object.assign(subgraph.out, { neighbours: targets, weights })
  subgraph.out.slots = arena.take(Uint32Array, subgraph.out.edges)
  const { buffered } = plan
  const inner = [
    plan.windows[plan.index],
    { slot: buffered.slot + buffered.inward, count: buffered.within },
  ]
  const critical = updater.isOrdered ? criticalVertices(thread, subgraph, inner, arena) : undefined
  const workload = updater.open(subgraph, arena)
  const fields = workload.edgeValues as FixedValues[]
  const columns = [...structure, ...fields.map(({ values }) => values)] as Rows

  const blocks = plan.windows.flatMap((window, key) => {
    const stretch = key === plan.index ? plan.shard : window
    return Array.from({ length: Math.ceil(stretch.count / tuning.blockEdges) }, (_, block) => {
      const done = block * tuning.blockEdges
      const slot = stretch.slot + done
      return {
        stretch,
        key,
        row: stretch.row + done,
        slot,
        end: slot + Math.min(tuning.blockEdges, stretch.count - done),
      }
    })
  })
  for (const [column, values] of columns.entries())
    for (const [i, row] of bufferedRows.entries())
      values[buffered.slot + i] = buffer.rows[column][row]
  const loadRanks = () =>
    updater.fields.vertexFields[0].column.asSource().ranks(subgraph.ranks, subgraph.first)
  const loads = blocks.map(({ stretch, key, row, slot, end }) => () => {
    for (const [column, values] of columns.entries())
      file.read(stretch, column, row, values.subarray(slot, end), key)
    for (const { modified } of fields) modified.fill(0, slot, end)
  })
  runTasks(thread, [workload.loadVertices, loadRanks, ...loads])
  runTasks(thread, [...indexTasks(subgraph, plan, structure), ...(critical?.tasks ?? [])])

  workload.compute(work.runStage, critical?.flags)

  for (const [field, { values }] of fields.entries())
    for (const [i, row] of bufferedRows.entries())
      buffer.rows[FIRST_FIELD + field][row] = values[buffered.slot + i]
  const saves = blocks.map(({ stretch, key, row, slot, end }) => () => {
    for (const [field, { values, modified }] of fields.entries())
      if (modified.subarray(slot, end).includes(1))
        file.write(stretch, FIRST_FIELD + field, row, values.subarray(slot, end), key)
  })
  runTasks(thread, [workload.saveVertices, ...saves])
  io.endStep(blocks.length)
}

/** Lists each vertex's edges in ascending order of its neighbours, without the removed ones. */
function indexTasks(
  subgraph: Subgraph,
  plan: IntervalPlan,
  [sources, targets, weights, states]: Rows,
): Task[] {
  const { first, vertices, outWeights } = subgraph
  const { slot, inward, within, outward } = plan.buffered

  function index(side: 'in' | 'out', runs: { slot: number; count: number }[]): void {
    const { offsets, slots, neighbours } = subgraph[side]
    const [owners, degrees] =
      side === 'in' ? [targets, subgraph.inDegrees] : [sources, subgraph.outDegrees]
    degrees.fill(0)
    for (const run of runs)
      for (let at = run.slot; at < run.slot + run.count; at++)
        if (states[at] !== REMOVED) degrees[owners[at] - first]++
    offsets[0] = 0
    for (let i = 0; i < vertices; i++) offsets[i + 1] = offsets[i] + degrees[i]
    degrees.fill(0)
    for (const run of runs) {
      for (let at = run.slot; at < run.slot + run.count; at++) {
        const owner = owners[at] - first
        if (states[at] !== REMOVED) slots[offsets[owner] + degrees[owner]++] = at
      }
    }
    // Buffered rows came last, and in no order.
    for (let i = 0; i < vertices; i++)
      if (degrees[i] > 1 && slots[offsets[i + 1] - 1] >= slot)
        slots.subarray(offsets[i], offsets[i + 1]).sort((a, b) => neighbours[a] - neighbours[b])
  }

  return [
    () => index('in', [plan.shard, { slot, count: inward + within }]),
    () => {
      index('out', [...plan.windows, { slot: slot + inward, count: within + outward }])
      const { offsets, slots } = subgraph.out
      for (let i = 0; outWeights && i < vertices; i++) {
        outWeights[i] = 0
        for (let edge = offsets[i]; edge < offsets[i + 1]; edge++)
          outWeights[i] += weights[slots[edge]]
      }
    },
  ]
}
