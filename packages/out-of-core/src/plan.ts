// From a memory budget to the size of the intervals, and what a run then takes.

import type { Job } from '@graphmill/engine'
import type { PortableTraits, UpdateTraits } from '@graphmill/engine/internal'
import { checkpointedEngine } from '@graphmill/engine/internal/checkpoints'
import { formatCount, MIB, option, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { verifiedPageWords } from '@graphmill/shard-format/internal'
import type { IntervalDesign } from './design.js'
import { type DiskPlan, type DiskSettings, peakBytes } from './disk/disk-engine.js'
import { layoutEdges, type Orientation, orientationsOf } from './disk/orientation.js'
import { shardBuildBytes } from './shards/build-shards.js'
import {
  capacityOf,
  heaviestLoad,
  mostIntervals,
  type Partitioning,
  totalLoad,
  VERTEX_LOAD,
} from './shards/intervals.js'
import { inShardColumns, placeColumns, type ShardShape, widthsOf } from './shards/layout-file.js'
import { blocksOf, shardTableBytes } from './shards/shards.js'
import type { IntervalTuning } from './sweep/context.js'
import { SUBGRAPH_VERTEX_BYTES } from './sweep/subgraph.js'
import type { Demand } from './sweep/sweep.js'

/** Capacities are powers of two, so that similar budgets and programs share a layout. */
const CAPACITIES = Array.from({ length: 15 }, (_, step) => 2 ** (30 - step))
/** Larger intervals gain nothing, unless the table of their tiles would outweigh them. */
const AMPLE_CAPACITY = 2 ** 24
/** Slots are 32-bit numbers. */
const MAX_LOAD = 2 ** 31
/** Alignment, the sums of chunks, and the blocks of a vertex that does not fit. */
const SLACK_BYTES = MIB
/** Reading or writing a tile by itself takes as long as so much load does. */
const TILE_LOAD = 1000
const ORIGIN = say`, which follow from ${option('memory')}, ${option('threads')} and ${option('partitions')}`

const sum = (numbers: number[]) => numbers.reduce((total, each) => total + each, 0)

export interface Plan extends DiskPlan {
  /** One for each layout. */
  shapes: Omit<ShardShape, 'intervals' | 'runs'>[]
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
  job: Job,
  { team: { threads }, partitions, memoryBytes, checkpoint }: DiskSettings,
  { blockEdges }: IntervalTuning,
  { traits, demand }: { traits: PortableTraits | UpdateTraits; demand: Demand },
  resumption?: Resumption,
): Plan {
  const isEvolving = 'isEvolving' in traits && traits.isEvolving
  const views = 'channels' in traits ? traits.channels.map(({ view }) => view) : [traits.direction]
  const orientations = orientationsOf(views, graph)
  const { needs, unit } = demand
  const edgeBytes = needs ? engine.edgeBytes(needs.weights && graph.weights ? 8 : 0) : 0
  const vertexBytes = SUBGRAPH_VERTEX_BYTES + (needs ? engine.vertexBytes : 0) + demand.vertexBytes
  const bytesPerLoad = Math.max(edgeBytes + demand.edgeBytes, vertexBytes / VERTEX_LOAD)
  const total = Math.max(...orientations.map((orientation) => totalLoad(graph, orientation)))
  const edges = sum(orientations.map((orientation) => layoutEdges(graph, orientation)))
  // An update function gets all of its vertex's edges at once.
  const indivisible = needs ? Math.min(total, heaviestLoad(graph, orientations[0])) : 0

  function layoutFor(orientation: Orientation, partitioning: Partitioning) {
    const load = capacityOf(graph, orientation, partitioning)
    const widths = widthsOf(graph, orientation, unit, load)
    const columns = { ...inShardColumns(widths), ...engine.outShardColumns?.(widths, unit) }
    const shape = { graph, orientation, blockEdges, unit, columns }
    const intervals = mostIntervals(graph, orientation, partitioning)
    const blocks = blocksOf({ ...shape, intervals })
    // A vertex has a run in each shard at most, and a further one for each block that cuts it.
    const runs = Math.min(layoutEdges(graph, orientation), graph.vertices * intervals + blocks)
    const largest = { ...shape, intervals, runs }
    const size =
      'capacity' in partitioning
        ? `load${partitioning.capacity}`
        : `parts${partitioning.partitions}`
    return {
      shape,
      stem: `${engine.name}-${orientation}-${size}`,
      bytes: placeColumns(largest).fileBytes,
      load,
      runs,
      tableBytes: shardTableBytes(largest) + demand.blockBytes * blocks,
      buildBytes: shardTableBytes(largest) + shardBuildBytes(load, threads),
      verifiedBytes: 4 * verifiedPageWords(placeColumns(largest)),
    }
  }

  function planFor(partitioning: Partitioning, spareBytes = 0): Plan {
    const layouts = orientations.map((orientation) => layoutFor(orientation, partitioning))
    const [layout, ...furtherLayouts] = layouts.map(({ stem, bytes }) => ({
      name: `${stem}-block${blockEdges}-${unit}s`,
      bytes,
    }))
    const sumOf = (key: 'tableBytes' | 'verifiedBytes' | 'runs') =>
      sum(layouts.map((each) => each[key]))
    const intervalLoad = Math.max(...layouts.map(({ load }) => load))
    const capacity = Math.max(indivisible, intervalLoad)
    const subgraphBytes = Math.ceil(bytesPerLoad * capacity) + demand.subgraphBytes + SLACK_BYTES
    const runBytes =
      engine.subgraphs * subgraphBytes + sumOf('tableBytes') + demand.runBytes + spareBytes
    const workspaceBytes =
      MIB * Math.ceil(Math.max(runBytes, ...layouts.map(({ buildBytes }) => buildBytes)) / MIB)
    return {
      // An update program's checkpoint is a copy of its columns, which follow the layout.
      arrangement: '',
      ...(!('isMode' in traits) && {
        arrangement: ` with the layout ${layouts[0].stem}, blocks of ${blockEdges} and ${isEvolving ? 0 : spareBytes} spare bytes`,
        origin: ORIGIN,
      }),
      isEvolving,
      bytesPerLoad,
      shapes: layouts.map(({ shape }) => shape),
      partitioning,
      capacity,
      workspaceBytes,
      spareBytes,
      estimate: {
        memoryBytes:
          capacity > MAX_LOAD
            ? Infinity
            : peakBytes(threads, workspaceBytes, layouts.length) +
              MIB * Math.floor(sumOf('verifiedBytes') / MIB) +
              (demand.otherBytes ?? 0),
        scratchBytes:
          demand.storedEdgeBytes * edges +
          (demand.storedRunBytes ?? 0) * sumOf('runs') +
          3 * demand.vertexBytes * graph.vertices,
        effort: total + TILE_LOAD * mostIntervals(graph, orientations[0], partitioning) ** 2,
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
  // Another version may have chosen other intervals for the same memory.
  const taken = needs && checkpoint?.resume ? checkpointedEngine(checkpoint.folder, job) : undefined
  return (
    fitting.find((plan) => taken?.startsWith(engine.name + plan.arrangement)) ??
    fitting.find((plan) => plan.capacity <= Math.max(AMPLE_CAPACITY, leanest.capacity)) ??
    leanest
  )
}
