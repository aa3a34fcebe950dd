// What each thread of an engine on intervals does.

import { portableRules } from '@graphmill/algorithms/internal'
import { Rules } from '@graphmill/engine/internal'
import type { Thread } from '@graphmill/runtime'
import { Arena } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { IntervalDesign } from './design.js'
import { type DiskRequest, diskTask } from './disk/disk-task.js'
import type { Finished } from './disk/results.js'
import { runRounds } from './disk/rounds.js'
import type { VertexIo } from './disk/vertex-file.js'
import { MessageProgram } from './messages/message-program.js'
import { buildShards, type ShardBuild } from './shards/build-shards.js'
import type { ShardLayout } from './shards/layout-file.js'
import { Shards } from './shards/shards.js'
import type { SweepContext } from './sweep/context.js'
import { type IoCounts, ShardIo } from './sweep/shard-io.js'
import type { Topology } from './updates/topology.js'
import { type UpdateOutcome, Updater } from './updates/updater.js'

export interface IntervalRequest
  extends DiskRequest,
    Pick<SweepContext, 'capacity' | 'tuning' | 'sources'> {
  layouts: ShardLayout[]
  spareBytes: number
  /** For an evolving program. */
  evolution?: { spareVertices: number }
}

export type IntervalOutcome = Finished & Partial<UpdateOutcome> & { io: IoCounts; seconds: number }

/** The two tasks that the engine's module must export. */
export function intervalTasks(
  design: IntervalDesign,
  makeTopology?: (updater: Updater, request: IntervalRequest) => Topology,
): Record<'buildShards' | 'run', unknown> {
  const { name, sweep, valueCopies, refusals } = design
  const run = diskTask((thread, request: IntervalRequest, module) => {
    const { job, layouts, evolution } = request
    const [{ graph }] = layouts
    const io = new ShardIo(thread, layouts, request.values)
    const workspace = new Arena(request.workspace)
    const context: SweepContext = {
      ...request,
      thread,
      graph: evolution ? withRoom(graph, evolution.spareVertices) : graph,
      io,
      shards: Shards.load(thread, io.layout, workspace),
      workspace,
      valueCopies,
      runArrays: [],
    }
    const program = module?.exports[name]
      ? module.updateProgram(name, job, graph)
      : (module?.rules(job, graph) ?? (portableRules(job, graph) as Rules))
    const refusal = refusals?.writingInEdges
    const topologyOf = makeTopology && ((updater: Updater) => makeTopology(updater, request))
    const finished =
      program instanceof Rules
        ? runRounds(
            context,
            request,
            program,
            vertexIoOf(context),
            (vertices, report) =>
              new MessageProgram(context, request, program, vertices, sweep, report),
          )
        : new Updater(context, program, refusal, topologyOf).runToEnd(sweep, request)
    return { ...finished, io: io.totals() }
  })
  return {
    run,
    buildShards: (thread: Thread, build: ShardBuild) =>
      buildShards(thread, build, design.outEdgeWriter),
  }
}

const vertexIoOf = ({ io, graph }: SweepContext): VertexIo => ({
  vertices: graph.vertices,
  file: io.values,
  ranks: (into, first) => io.layout.read('ranks', into, first),
  read: (into, position) => io.readValues(into, position),
  write: (from, position) => io.writeValues(from, position),
})

/** Columns are reserved for the vertices and weights that may yet come. */
const withRoom = (graph: GraphInfo, spareVertices: number): GraphInfo => ({
  ...graph,
  vertices: graph.vertices + spareVertices,
  weights: graph.weights ?? { min: 1, max: 1 },
})
