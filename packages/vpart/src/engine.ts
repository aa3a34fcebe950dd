import { type Engine, type Job, STRATEGIES } from '@graphmill/engine/internal'
import { createDiskEngine } from '@graphmill/out-of-core/internal'
import {
  createReadQueue,
  option,
  say,
  servingReads,
  type Task,
  UsageError,
} from '@graphmill/runtime/internal'
import type { LayoutBuild } from './layout/build-layout.js'
import { placeColumns } from './layout/shape.js'
import { type Plan, planRun } from './plan.js'
import { replicationOf } from './replication.js'
import { BATCHES_PER_THREAD } from './run/run-io.js'
import type { Tuning } from './tuning.js'
import type { RunOutcome, RunRequest } from './vpart-tasks.js'

const module = new URL('./vpart-tasks.js', import.meta.url).href
const BUILD_TASK: Task<LayoutBuild, void> = { module, name: 'buildLayout' }
const RUN_TASK: Task<RunRequest, RunOutcome> = { module, name: 'run', staged: true }
const BUILT_INS = ['bfs', 'sssp', 'pagerank', 'wcc']

/** Updates are combined as they come, and the commonest message cannot be found that way. */
const supports = ({ program, algorithm, offers }: Job) =>
  program === undefined ? BUILT_INS.includes(algorithm) : offers?.portable?.isMode === false

export const vpartEngine = (tuning: Tuning): Engine =>
  createDiskEngine<Plan>({
    name: 'vpart',
    supports,

    plan(graph, job, settings) {
      const { strategy = 'partition', partitions } = settings
      if (!STRATEGIES.vpart.some((each) => each === strategy))
        throw new UsageError(say`${option('strategy')} must be ${STRATEGIES.vpart.join(' or ')}.`)
      if (strategy === 'sort-reduce' && partitions !== undefined)
        throw new UsageError(
          say`sort-reduce has no partitions. Leave out ${option('partitions')}, or ${option('strategy')}.`,
        )
      return planRun(graph, job, settings, tuning)
    },

    layoutBytes: ({ shape }, [mirrors]) => placeColumns(shape, mirrors).fileBytes,

    build: (site, workspace, { store, settings, plan: { shape }, control }) =>
      settings.team.run(BUILD_TASK, { store: store.handle, site, shape, workspace }, control),

    async run({ settings, plan: { shape, method, tuning }, layout, control, request }) {
      const { team, strategy = 'partition' } = settings
      const [mirrors, sources] = layout.header
      const reads = createReadQueue(BATCHES_PER_THREAD * team.threads)
      const input = { ...request, shape, method, tuning, site: layout.site, mirrors, reads }
      const { report, ...outcome } = await servingReads(reads, request.workspace, () =>
        team.run(RUN_TASK, input, control),
      )
      const compute = Math.max(0, outcome.seconds - report.seconds.io - report.seconds.mirrors)
      return {
        ...outcome,
        statistics: {
          strategy,
          partitions: shape.partitions,
          ...(strategy === 'partition' && replicationOf(shape, mirrors, sources)),
          io: report.io,
          splitSeconds: { ...report.seconds, compute },
        },
      }
    },
  })
