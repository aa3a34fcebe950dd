// The entry that threads load.

import { type AlgorithmName, portableRules } from '@graphmill/algorithms/internal'
import { type Job, ProgramModule } from '@graphmill/engine/internal'
import {
  Arena,
  endRun,
  type Heap,
  LONG_RUN_SECONDS,
  ProgramError,
  stopwatch,
  type TaskFunction,
} from '@graphmill/runtime/internal'
import { bcc } from './algorithms/bcc.js'
import { betweenness } from './algorithms/betweenness.js'
import { bfs } from './algorithms/bfs.js'
import { cdlp } from './algorithms/cdlp.js'
import { cf } from './algorithms/cf.js'
import { eccentricity } from './algorithms/eccentricity.js'
import { kcore } from './algorithms/kcore.js'
import { leiden } from './algorithms/leiden.js'
import { localCluster } from './algorithms/local-cluster.js'
import { mis } from './algorithms/mis.js'
import { pagerank } from './algorithms/pagerank.js'
import { pagerankDelta } from './algorithms/pagerank-delta.js'
import { scc } from './algorithms/scc.js'
import { setCover } from './algorithms/set-cover.js'
import { sssp } from './algorithms/sssp.js'
import { lcc, triangles } from './algorithms/triangles.js'
import { wcc } from './algorithms/wcc.js'
import { COMPILED_KERNELS } from './compiled/kernels.js'
import { KERNEL_LOOPS } from './compiled/loops.js'
import type { CompiledName } from './compiled/plans.js'
import type { Derived, GraphData } from './graph.js'
import { runPortable } from './portable.js'
import {
  checkedOutput,
  FRAMEWORK,
  type LigraProgram,
  type ProgramInput,
  type ProgramOutput,
} from './program.js'
import { handOn, takeGraph } from './resident.js'

export { load } from './load.js'

export interface RunRequest {
  data: GraphData
  job: Job
  /** The job's source as a vertex. */
  source: number | undefined
  /** For a compiled kernel: the heap that holds the lists, and the stretch of it that is the kernel's. */
  compiled?: {
    name: CompiledName
    heap: Heap
    start: number
    end: number
    output: SharedArrayBuffer
  }
}

export type RunOutcome = ProgramOutput & {
  seconds: number
  derived: Derived
  allocatedBytes: number
  /** If a compiled kernel left the job to the JavaScript one. */
  loops?: 'javascript'
}

type Program = (input: ProgramInput<never>) => ProgramOutput

const BUILT_INS: Record<AlgorithmName, Program> = {
  bfs,
  sssp,
  pagerank,
  wcc,
  cdlp,
  lcc,
  triangles,
  scc,
  kcore,
  betweenness,
  bcc,
  'pagerank-delta': pagerankDelta,
  eccentricity,
  mis,
  'set-cover': setCover,
  'local-cluster': localCluster,
  leiden,
  cf,
}

/** These meet their loops again with the same functions, so even a long run leaves them fast (see `endRun`). */
const KEPT_KERNELS = ['bfs', 'sssp', 'pagerank', 'wcc']

export async function run({
  job,
  data,
  compiled,
}: RunRequest): Promise<TaskFunction<RunRequest, RunOutcome>> {
  const module = job.program === undefined ? undefined : await ProgramModule.load(job.program)
  return (thread, { source }) => {
    const attempt = () => {
      const { program, lists } = compiled ? compiledProgram(compiled) : choose(job, data, module)
      const given = lists ? { ...data, ...lists, identity: `${data.identity} bare` } : data
      const graph = takeGraph(thread, given, job.algorithm)
      const elapsed = stopwatch()
      const output = program({ graph, source, parameters: job.parameters as never })
      thread.barrier()
      const seconds = elapsed()
      endRun(seconds)
      if (seconds < LONG_RUN_SECONDS || (!module && KEPT_KERNELS.includes(job.algorithm)))
        handOn(graph, given)
      return { ...output, seconds, derived: graph.derived, allocatedBytes: graph.allocatedBytes }
    }
    return module ? module.blamed(attempt) : attempt()
  }
}

interface Choice {
  program: Program
  lists?: Pick<GraphData, 'in' | 'out'>
}

function compiledProgram({
  name,
  heap,
  start,
  end,
  output,
}: NonNullable<RunRequest['compiled']>): Choice {
  const loops = KERNEL_LOOPS.on(heap)
  const arena = new Arena(heap.buffer, start, end)
  return { program: (input) => COMPILED_KERNELS[name]({ ...input, loops, arena, output }) }
}

function choose(job: Job, data: GraphData, module?: ProgramModule): Choice {
  const own = module?.exports.ligra as LigraProgram | undefined
  if (own !== undefined) {
    if (typeof own !== 'function')
      throw new ProgramError(
        'ligra must be a function. Write: export function ligra({ graph, edgeMap }) { ... }',
      )
    return { program: (input) => checkedOutput(own({ ...FRAMEWORK, ...input }), input.graph) }
  }
  const rules = module
    ? module.rules(job, data.info)
    : data.tuning.portable && portableRules(job, data.info)
  if (!rules) return { program: BUILT_INS[job.algorithm as AlgorithmName] }
  const program: Program = (input) => runPortable(input, rules, data.out)
  if (rules.along) return { program }
  return {
    program,
    lists: { out: { ...data.out, weights: undefined }, in: { ...data.in, weights: undefined } },
  }
}
