// From a memory budget to the number of partitions, and what a run then takes.

import type { Job } from '@graphmill/engine'
import { lazily, MAX_PARTITIONS, rowLength } from '@graphmill/engine/internal'
import {
  type DiskPlan,
  type DiskSettings,
  layoutEdges,
  orientationOf,
  orientationsOf,
  peakBytes,
  VertexFile,
} from '@graphmill/out-of-core/internal'
import { UsageError } from '@graphmill/runtime'
import { KIB, MIB, option, plural, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { verifiedPageWords } from '@graphmill/shard-format/internal'
import { buildBytes } from './layout/build-layout.js'
import {
  ENDS_WITH_LOOPS,
  Geometry,
  layoutName,
  MAX_GROUP_SIZE,
  mostMirrors,
  placeColumns,
  type Shape,
} from './layout/shape.js'
import { builtInRules, METHODS, type MethodName, methodFor } from './methods.js'
import { PullRoute } from './pull-route.js'
import { PushRoute } from './push-route.js'
import { Mirrors } from './run/mirrors.js'
import { layoutViewOf } from './run/route.js'
import { VertexBlock } from './run/vertex-block.js'
import type { Tuning } from './tuning.js'

/** Keeps a destination's number, and a mirror's degree, within 31 bits. */
const MAX_CAPACITY = 2 ** 30 - 1
const MAX_BLOCK_VERTICES = 2 ** 16
/** Arrays start on cache lines. */
const ALIGNMENT_BYTES_PER_THREAD = 16 * KIB
/** Under sort-reduce the workspace is small, but each pass over the result should get this far. */
const RESULT_PASSES = 32

export interface Plan extends DiskPlan {
  /** One for each layout. */
  shapes: Shape[]
  method: MethodName
  /** With buffers that fit the budget. */
  tuning: Tuning
}

/**
 * In nanoseconds, for a layout and ten rounds. Each group takes passes over all vertices and edges to
 * build, and one over the vertices in every round. Each cell is written and read by itself.
 */
function effortOf({ shape, vertices, groups, cells }: Geometry): number {
  const edges = layoutEdges(shape.graph, shape.orientation)
  const ofMirrors = 100 * mostMirrors(shape) + 100_000 * (cells - vertices / shape.blockVertices)
  return 500 * vertices + 50 * edges + groups * (250 * vertices + 4 * edges) + ofMirrors
}

/** Those that halving gives, down to 1. */
const halvings = (from: number): number[] =>
  from > 1 ? [from, ...halvings(Math.ceil(from / 2))] : [1]

/** The plan with the fewest partitions that fits, or else the one that needs least. */
export function planRun(graph: GraphInfo, job: Job, settings: DiskSettings, given: Tuning): Plan {
  const { threads } = settings.team
  const { strategy = 'partition', memoryBytes } = settings

  const traitsUnder = lazily(
    (method: MethodName) => job.offers?.portable ?? builtInRules(job, graph, method).traits,
  )

  function planFor(partitions: number, wantedGroupSize: number, tuning: Tuning): Plan {
    const method = methodFor(job, settings.strategy, partitions)
    const traits = traitsUnder(method)
    const Method = METHODS[method]
    const orientations = orientationsOf(traits.channels.map(layoutViewOf), graph)
    // The partitioner would number the vertices of each layout in another way.
    const groupSize = orientations.length > 1 ? 1 : wantedGroupSize
    const shapeOf = (orientation: Shape['orientation']): Shape => {
      return { graph, orientation, partitions, groupSize, blockVertices: tuning.blockVertices }
    }
    const shapes = orientations.map(shapeOf)
    const geometry = new Geometry(shapes[0])
    const routes = traits.channels.map((channel) => {
      const shape = shapeOf(orientationOf(layoutViewOf(channel), graph))
      const hasWeights = channel.usesWeights && graph.weights !== undefined
      const sizes = { geometry: new Geometry(shape), tuning, threads, hasWeights }
      if (!channel.tally)
        return {
          bytes: PushRoute.bytesFor(sizes, Method),
          scratchBytes:
            Mirrors.scratchBytesFor(mostMirrors(shape), traits) +
            (Method.scratchBytesFor?.(sizes) ?? 0),
        }
      if (strategy === 'sort-reduce')
        throw new UsageError(
          say`sort-reduce combines messages as it sorts them, and so cannot find the ${channel.tally} that ${job.algorithm} needs. Leave out ${option('strategy')}.`,
        )
      return {
        bytes: PullRoute.bytesFor(sizes, channel),
        scratchBytes: PullRoute.scratchBytesFor(sizes),
      }
    })
    const runBytes =
      VertexBlock.bytesFor({ geometry, tuning, threads, hasWeights: false }, traits.width) +
      8 * rowLength({ traits }) * geometry.blocks +
      Math.max(0, ...routes.map(({ bytes }) => bytes)) +
      threads * ALIGNMENT_BYTES_PER_THREAD
    const resultBytes = (8 * graph.vertices) / Math.max(partitions, RESULT_PASSES)
    const workspaceBytes =
      MIB * Math.ceil(Math.max(runBytes, buildBytes(geometry, threads), resultBytes) / MIB)
    const isPossible =
      strategy === 'partition'
        ? geometry.capacity <= MAX_CAPACITY
        : graph.degrees.out.max + graph.degrees.in.max < ENDS_WITH_LOOPS
    const places = shapes.map((shape) => placeColumns(shape, mostMirrors(shape)))
    const [layout, ...furtherLayouts] = shapes.map((shape, index) => ({
      name: layoutName(shape),
      bytes: places[index].fileBytes,
    }))
    const verifiedBytes = places.reduce((sum, place) => sum + 4 * verifiedPageWords(place), 0)
    return {
      shapes,
      method,
      tuning,
      workspaceBytes,
      arrangement: strategy === 'partition' ? '' : ` with ${strategy}`,
      estimate: {
        memoryBytes: isPossible
          ? peakBytes(threads, workspaceBytes, shapes.length) +
            threads * traits.threadBytes +
            MIB * Math.floor(verifiedBytes / MIB)
          : Infinity,
        scratchBytes:
          VertexFile.bytesFor(graph.vertices, traits.width) +
          8 * traits.columns * graph.vertices +
          Math.max(0, ...routes.map(({ scratchBytes }) => scratchBytes)),
        effort: effortOf(geometry),
        layout,
        ...(furtherLayouts.length > 0 && { furtherLayouts }),
        reason: settings.partitions
          ? `with ${plural(settings.partitions, 'partition')}`
          : undefined,
      },
    }
  }

  function* choices(): Generator<Plan> {
    if (strategy === 'sort-reduce') {
      for (const sortedUpdates of halvings(given.sortedUpdates))
        if (sortedUpdates >= Math.min(given.sortedUpdates, given.pieceEdges))
          yield planFor(1, 1, { ...given, sortedUpdates })
      return
    }
    const plain = { ...given, wholeVertices: 0 }
    const isDense = traitsUnder('partition').channels.some((channel) => channel.isDense)
    const lean = {
      ...plain,
      bufferedUpdates: given.bufferedUpdates / 4,
      hotVertices: given.hotVertices / 2,
    }
    // The tables of cells grow with the vertices times the partitions.
    const coarse = { ...lean, blockVertices: Math.min(MAX_BLOCK_VERTICES, 4 * given.blockVertices) }
    const most = Math.max(1, Math.min(graph.vertices, settings.partitions ?? MAX_PARTITIONS))
    // Many partitions grow in steps of an eighth, which keeps this search short.
    for (let count = settings.partitions ? most : 1; count <= most; count += Math.ceil(count / 8))
      for (const groupSize of halvings(Math.min(count, MAX_GROUP_SIZE)))
        for (const tuning of [isDense ? given : plain, plain, lean, coarse])
          yield planFor(count, groupSize, tuning)
  }

  let leanest: Plan | undefined
  for (const plan of choices()) {
    if (plan.estimate.memoryBytes <= memoryBytes) return plan
    if (!leanest || plan.estimate.memoryBytes < leanest.estimate.memoryBytes) leanest = plan
  }
  return leanest as Plan
}
