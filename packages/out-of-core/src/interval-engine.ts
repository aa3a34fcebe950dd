// Makes an engine from a design, for the calling thread.

import { isPortable, portableRules } from '@graphmill/algorithms/internal'
import type { Engine, Job } from '@graphmill/engine'
import {
  ownTraits,
  type Rules,
  sourceVertices,
  UPDATE_API,
  type UpdateTraits,
} from '@graphmill/engine/internal'
import { ProgramError, type RunControl, type Task, type Team, UsageError } from '@graphmill/runtime'
import { option, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { createDiskEngine } from './create-engine.js'
import type { IntervalDesign } from './design.js'
import type { DiskOutcome, DiskRun, DiskSettings } from './disk/disk-engine.js'
import type { IntervalOutcome, IntervalRequest } from './interval-task.js'
import { messageDemand } from './messages/demand.js'
import { type Plan, planRun, type Resumption } from './plan.js'
import type { ShardBuild } from './shards/build-shards.js'
import { capacityOf, cutIntervals } from './shards/intervals.js'
import { MAX_BLOCK_EDGES, placeColumns } from './shards/layout-file.js'
import type { IntervalTuning } from './sweep/context.js'
import type { Demand } from './sweep/sweep.js'
import { updateDemand } from './updates/updater.js'

const DEFAULT_TUNING: IntervalTuning = { blockEdges: 2 ** 14, chunkLoad: 2 ** 15 }

export type Launch = (
  team: Team,
  control: RunControl,
  evolution?: IntervalRequest['evolution'],
) => Promise<DiskOutcome & { changes?: unknown }>

interface IntervalEngineSpec extends IntervalDesign {
  /** Built JavaScript that exports what `intervalTasks` returns. */
  module: string
  /** For an engine that lets programs add and remove edges. */
  evolving?: {
    demandOf(traits: UpdateTraits, graph: GraphInfo, settings: DiskSettings): Demand
    /** Sees such a program through. `launch` runs its task, on a team and with an `evolution`. */
    run(run: DiskRun<Plan>, launch: Launch): Promise<DiskOutcome>
  }
  /** For a kernel's job whose checkpoints are of an update program, which must then finish it. */
  resumptionOf?(graph: GraphInfo, job: Job, settings: DiskSettings): Resumption | undefined
}

export function createIntervalEngine(
  spec: IntervalEngineSpec,
  given: Partial<IntervalTuning> = {},
): Engine {
  const { name, module, evolving } = spec
  const tuning = { ...DEFAULT_TUNING, ...given }
  tuning.blockEdges = Math.min(tuning.blockEdges, MAX_BLOCK_EDGES)
  const buildTask: Task<ShardBuild, void> = { module, name: 'buildShards' }
  const runTask: Task<IntervalRequest, IntervalOutcome> = { module, name: 'run', staged: true }

  return createDiskEngine<Plan>({
    name,
    supports: (job) =>
      job.program === undefined
        ? isPortable(job)
        : (job.offers?.[name] ?? job.offers?.portable) !== undefined,

    plan: (graph, job, settings) =>
      planRun(spec, graph, job, settings, tuning, needsOf(spec, graph, job, settings)),

    planInstead(graph, job, settings) {
      const resumption = spec.resumptionOf?.(graph, job, settings)
      if (!resumption) return undefined
      const needs = needsOf(spec, graph, resumption.job, settings)
      return planRun(spec, graph, job, settings, tuning, needs, resumption)
    },

    layoutBytes: ({ shapes }, index, [intervals, runs]) =>
      placeColumns({ ...shapes[index], intervals, runs }).fileBytes,

    build(site, index, workspace, { store, settings, plan: { shapes, partitioning }, control }) {
      const shape = shapes[index]
      const firstVertices = cutIntervals(store, shape.orientation, partitioning)
      const layout = { ...shape, ...site, intervals: firstVertices.length - 1 }
      const capacity = capacityOf(store.graph, shape.orientation, partitioning)
      const build = { store: store.handle, layout, firstVertices, capacity, workspace }
      return settings.team.run(buildTask, build, control)
    },

    run(run) {
      const { store, plan } = run
      const { capacity, spareBytes, job = run.request.job } = plan
      const request = { ...run.request, job }
      const layouts = run.layouts.map(({ site, header: [intervals, runs] }, index) => ({
        ...plan.shapes[index],
        ...site,
        intervals,
        runs,
      }))
      const sources = sourceVertices(request.job, store)
      const launch: Launch = async (team, control, evolution) => {
        const input = { ...request, layouts, capacity, spareBytes, tuning, sources, evolution }
        const { io, updates, ...outcome } = await team.run(runTask, input, control)
        return { ...outcome, statistics: { partitions: layouts[0].intervals, io, ...updates } }
      }
      return plan.isEvolving && evolving
        ? evolving.run(run, launch)
        : launch(run.settings.team, run.control)
    },
  })
}

/** What the job's program is like, and what it takes. Refuses settings that do not go with it. */
function needsOf(spec: IntervalEngineSpec, graph: GraphInfo, job: Job, settings: DiskSettings) {
  const { name, evolving, refusals, valueCopies } = spec
  const { stream, commit, checkpoint, team } = settings
  const traits =
    ownTraits(job, graph, { name, api: UPDATE_API }) ??
    job.offers?.portable ??
    (portableRules(job, graph) as Rules).traits
  if ('isEvolving' in traits && traits.isEvolving) {
    if (!evolving) throw new ProgramError(refusals?.evolving ?? `${name} cannot change edges.`)
    if (stream && checkpoint)
      throw new UsageError(
        say`A stream cannot be read again, so ${option('stream')} does not go with ${option('checkpoint')}.`,
      )
    return { traits, demand: evolving.demandOf(traits, graph, settings) }
  }
  if (stream || commit)
    throw new UsageError(
      say`${option(stream ? 'stream' : 'commit')} needs an update function with evolving: true, and ${job.algorithm} is none.`,
    )
  if ('isMode' in traits) return { traits, demand: messageDemand(traits, graph, team.threads) }
  return { traits, demand: updateDemand(traits, graph.vertices, valueCopies) }
}
