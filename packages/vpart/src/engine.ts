import { isPortable } from '@graphmill/algorithms/internal'
import type { Engine, Job } from '@graphmill/engine'
import { createDiskEngine } from '@graphmill/out-of-core/internal'
import { type Task, UsageError } from '@graphmill/runtime'
import {
  checkOption,
  createReadQueue,
  fileBeside,
  option,
  say,
  servingReads,
} from '@graphmill/runtime/internal'
import { definition } from './definition.js'
import type { LayoutBuild } from './layout/build-layout.js'
import { placeColumns } from './layout/shape.js'
import { type Plan, planRun } from './plan.js'
import { replicationOf } from './replication.js'
import { BATCHES_PER_THREAD } from './run/run-io.js'
import type { Tuning } from './tuning.js'
import type { RunOutcome, RunRequest } from './vpart-tasks.js'

const module = fileBeside(import.meta.url, 'vpart-tasks.js')
const BUILD_TASK: Task<LayoutBuild, void> = { module, name: 'buildLayout' }
const RUN_TASK: Task<RunRequest, RunOutcome> = { module, name: 'run', staged: true }

const supports = (job: Job) =>
  job.program === undefined ? isPortable(job) : job.offers?.portable !== undefined

export const vpartEngine = (tuning: Tuning): Engine =>
  createDiskEngine<Plan>({
    name: 'vpart',
    supports,

    plan(graph, job, settings) {
      const { strategy = 'partition', partitions } = settings
      checkOption('strategy', definition.options.strategy.type, strategy)
      if (strategy === 'sort-reduce' && partitions !== undefined)
        throw new UsageError(
          say`sort-reduce has no partitions. Leave out ${option('partitions')}, or ${option('strategy')}.`,
        )
      return planRun(graph, job, settings, tuning)
    },

    layoutBytes: ({ shapes }, index, [mirrors]) => placeColumns(shapes[index], mirrors).fileBytes,

    build: (site, index, workspace, { store, settings, plan: { shapes }, control }) =>
      settings.team.run(
        BUILD_TASK,
        { store: store.handle, site, shape: shapes[index], workspace },
        control,
      ),

    async run({ settings, plan: { shapes, method, tuning }, layouts: opened, control, request }) {
      const { team, strategy = 'partition' } = settings
      const [shape] = shapes
      const [mirrors, sources] = opened[0].header
      const layouts = opened.map(({ site, header }) => ({ site, mirrors: header[0] }))
      const reads = createReadQueue(BATCHES_PER_THREAD * team.threads)
      const input = { ...request, shapes, method, tuning, layouts, reads }
      const { report, ...outcome } = await servingReads(reads, request.workspace, () =>
        team.run(RUN_TASK, input, control),
      )
      const { sorting, ...split } = report.seconds
      const compute = Math.max(0, outcome.seconds - split.io - split.mirrors)
      return {
        ...outcome,
        statistics: {
          strategy,
          partitions: shape.partitions,
          ...(strategy === 'partition' && replicationOf(shape, mirrors, sources)),
          io: report.io,
          splitSeconds: { ...split, compute },
          ...(strategy === 'sort-reduce' && { sortSeconds: sorting }),
        },
      }
    },
  })
