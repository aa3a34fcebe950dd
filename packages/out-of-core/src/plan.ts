// From a memory budget to the size of the intervals, and what a run then takes.

import type { Job } from '@graphmill/engine'
import type { PortableTraits, UpdateTraits } from '@graphmill/engine/internal'
import { formatCount, MIB, option, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { IntervalDesign } from './design.js'
import { type DiskPlan, type DiskSettings, peakBytes } from './disk/disk-engine.js'
import { layoutEdges, orientationsOf } from './disk/orientation.js'
import { shardBuildBytes } from './shards/build-shards.js'
import {
  capacityOf,
  heaviestLoad,
  mostIntervals,
  type Partitioning,
  totalLoad,
  VERTEX_LOAD,
} from './shards/intervals.js'
import { placeColumns, type ShardShape } from './shards/layout-file.js'
import { shardTableBytes } from './shards/shards.js'
import type { IntervalTuning } from './sweep/context.js'
import { blockLimit, SUBGRAPH_VERTEX_BYTES } from './sweep/subgraph.js'
import type { Demand } from './sweep/sweep.js'

/** Capacities are powers of two, so that similar budgets and programs share a layout. */
const CAPACITIES = Array.from({ length: 15 }, (_, step) => 2 ** (30 - step))
/** Larger intervals gain nothing, unless the table of their tiles would outweigh them. */
const AMPLE_CAPACITY = 2 ** 24
/** Slots are 32-bit numbers. */
const MAX_LOAD = 2 ** 31
/** Alignment, the sums of chunks, and the blocks of a vertex that does not fit. */
const SLACK_BYTES = MIB
const ORIGIN = say`, which follow from ${option('memory')}, ${option('threads')} and ${option('partitions')}`

const sum = (numbers: number[]) => numbers.reduce((total, each) => total + each, 0)

export interface Plan extends DiskPlan {
  /** One for each layout. */
  shapes: Omit<ShardShape, 'intervals'>[]
  partitioning: Partitioning
  /** The most load that is ever in memory as one interval, and what each unit of it takes. */
  capacity: number
  bytesPerLoad: number
  spareBytes: number
  isEvolving: boolean
  /** What the threads run in place of the user's job. */
  job?: Job
}

/** A job with the sizes that its checkpoints were taken with. */
export type Resumption = Required<Pick<Plan, 'job' | 'partitioning' | 'spareBytes'>>

/** The plan with the largest intervals that fits, or else the one that needs least. */
export function planRun(
  engine: IntervalDesign,
  graph: GraphInfo,
  { team: { threads }, partitions, memoryBytes }: DiskSettings,
  { blockEdges }: IntervalTuning,
  { traits, demand }: { traits: PortableTraits | UpdateTraits; demand: Demand },
  resumption?: Resumption,
): Plan {
  const isEvolving = 'isEvolving' in traits && traits.isEvolving
  const views = 'channels' in traits ? traits.channels.map(({ view }) => view) : [traits.direction]
  const orientations = orientationsOf(views, graph)
  const edgeColumns = engine.edgeColumns(graph.weights ? 8 : 0)
  const shapes = orientations.map((orientation) => ({ graph, orientation, edgeColumns }))
  const needs = { ...demand.needs, weights: demand.needs.weights && graph.weights !== undefined }
  const vertexBytes = SUBGRAPH_VERTEX_BYTES + engine.vertexBytes + demand.vertexBytes
  const bytesPerLoad = Math.max(
    engine.edgeBytes(needs) + demand.edgeBytes,
    vertexBytes / VERTEX_LOAD,
  )
  const total = Math.max(...orientations.map((orientation) => totalLoad(graph, orientation)))
  const edges = sum(orientations.map((orientation) => layoutEdges(graph, orientation)))
  // An update function gets all of its vertex's edges at once.
  const indivisible = needs.wholeEdges ? Math.min(total, heaviestLoad(graph, orientations[0])) : 0

  function layoutFor(shape: Plan['shapes'][number], partitioning: Partitioning) {
    const { orientation } = shape
    const load = capacityOf(graph, orientation, partitioning)
    const intervals = mostIntervals(graph, orientation, partitioning)
    const blocks = blockLimit(layoutEdges(graph, orientation), intervals, blockEdges)
    const size =
      'capacity' in partitioning
        ? `load${partitioning.capacity}`
        : `parts${partitioning.partitions}`
    return {
      name: `${engine.name}-${orientation}-${size}`,
      bytes: placeColumns({ ...shape, intervals }).fileBytes,
      load,
      tableBytes: shardTableBytes(intervals) + demand.blockBytes * blocks,
      buildBytes: shardBuildBytes(intervals, load, threads),
    }
  }

  function planFor(partitioning: Partitioning, spareBytes = 0): Plan {
    const layouts = shapes.map((shape) => layoutFor(shape, partitioning))
    const [layout, ...furtherLayouts] = layouts.map(({ name, bytes }) => ({ name, bytes }))
    const intervalLoad = Math.max(...layouts.map(({ load }) => load))
    const capacity = Math.max(indivisible, intervalLoad)
    const subgraphBytes = Math.ceil(bytesPerLoad * capacity) + demand.subgraphBytes + SLACK_BYTES
    const tableBytes = sum(layouts.map((each) => each.tableBytes))
    const runBytes = engine.subgraphs * subgraphBytes + tableBytes + demand.runBytes + spareBytes
    const workspaceBytes =
      MIB * Math.ceil(Math.max(runBytes, ...layouts.map(({ buildBytes }) => buildBytes)) / MIB)
    return {
      // An update program's checkpoint is a copy of its columns, which follow the layout.
      arrangement: '',
      ...(!('isMode' in traits) && {
        arrangement: ` with the layout ${layout.name}, blocks of ${blockEdges} and ${isEvolving ? 0 : spareBytes} spare bytes`,
        origin: ORIGIN,
      }),
      isEvolving,
      bytesPerLoad,
      shapes,
      partitioning,
      capacity,
      workspaceBytes,
      spareBytes,
      estimate: {
        memoryBytes:
          capacity > MAX_LOAD
            ? Infinity
            : peakBytes(threads, workspaceBytes, layouts.length) + (demand.otherBytes ?? 0),
        scratchBytes: demand.storedEdgeBytes * edges + 3 * demand.vertexBytes * graph.vertices,
        layout,
        ...(furtherLayouts.length > 0 && { furtherLayouts }),
        reason:
          partitions !== undefined && intervalLoad >= indivisible
            ? `with ${formatCount(partitions)} partitions`
            : indivisible > intervalLoad
              ? `to hold a vertex with up to ${formatCount(indivisible - VERTEX_LOAD)} edges whole`
              : undefined,
      },
    }
  }

  if (resumption)
    return { ...planFor(resumption.partitioning, resumption.spareBytes), job: resumption.job }
  const sizes = CAPACITIES.map((capacity) => (capacity < total ? { capacity } : { partitions: 1 }))
  const choices: Partitioning[] = partitions === undefined ? sizes : [{ partitions }]
  const leanest = choices
    .map((each) => planFor(each))
    .reduce((best, plan) => (plan.estimate.memoryBytes <= best.estimate.memoryBytes ? plan : best))
  const room = Math.floor((memoryBytes - leanest.estimate.memoryBytes) / 2 / MIB) * MIB
  const spareBytes = Math.max(0, Math.min(demand.usefulSpareBytes ?? 0, room))
  const fitting = choices
    .map((each) => planFor(each, spareBytes))
    .filter((plan) => plan.estimate.memoryBytes <= memoryBytes)
  return (
    fitting.find((plan) => plan.capacity <= Math.max(AMPLE_CAPACITY, leanest.capacity)) ?? leanest
  )
}
