// Which jobs have a compiled kernel, and what it reads and takes.

import { listsAlong, parametersOf } from '@graphmill/algorithms/internal'
import type { Job } from '@graphmill/engine/internal'
import { KIB } from '@graphmill/runtime/internal'
import type { EdgeDirection, GraphInfo } from '@graphmill/shard-format/internal'
import type { Tuning } from '../tuning.js'

export interface CompiledPlan {
  name: CompiledName
  /** The lists that it cannot do without. */
  lists: EdgeDirection[]
  /** Whether the reverse lists would speed it up. They save less than they cost to load, in one run. */
  mayUseReverse: boolean
  /** Of the heap. */
  workingBytes: number
  /** Of each value of the result. */
  valueBytes: number
}

const RING = 2048
const CHUNK_BYTES = 256
/** One each is enough, and more makes it rare that the buckets must be filled anew. */
const ENTRIES_PER_VERTEX = 2.5

export const SSSP_MEMORY = {
  ring: RING,
  chunkBytes: CHUNK_BYTES,
  ownWords: 2 * RING + 256,
  poolBytes: (vertices: number, threads: number) =>
    Math.ceil(4 * ENTRIES_PER_VERTEX * vertices) + (threads * RING + 2) * CHUNK_BYTES,
  listLength: (vertices: number, threads: number) => vertices + (threads * CHUNK_BYTES) / 4,
}

/** Each thread's own arrays, and the gaps between all. */
const BYTES_PER_THREAD = 64 * KIB

type Planner = (
  graph: GraphInfo,
  job: Job,
  threads: number,
) => Omit<CompiledPlan, 'name'> | undefined

const search: Planner = ({ directed, vertices }, job) => {
  const lists = listsAlong(parametersOf(job, 'bfs').direction, directed)
  return lists.length > 1
    ? undefined
    : { lists, mayUseReverse: true, workingBytes: 8.5 * vertices, valueBytes: 4 }
}

const PLANNERS = {
  bfs: search,
  sssp(graph, job, threads) {
    const { vertices, weights } = graph
    const plan = search(graph, job, threads)
    if (!plan || !weights) return plan
    if (weights.min < 0) return undefined
    const { poolBytes, listLength } = SSSP_MEMORY
    const workingBytes =
      8 * vertices + poolBytes(vertices, threads) + 4 * listLength(vertices, threads)
    return { ...plan, mayUseReverse: false, workingBytes, valueBytes: 8 }
  },
  pagerank({ directed, vertices, weights }, job) {
    if (weights && parametersOf(job, 'pagerank').weighted) return undefined
    return {
      lists: listsAlong('in', directed),
      mayUseReverse: false,
      workingBytes: 16 * vertices,
      valueBytes: 8,
    }
  },
  wcc: ({ vertices }) => ({
    lists: ['out'],
    mayUseReverse: true,
    workingBytes: 12 * vertices,
    valueBytes: 4,
  }),
} satisfies Record<string, Planner>

export type CompiledName = keyof typeof PLANNERS

/** Undefined for a job that runs on the JavaScript loops. */
export function compiledPlanOf(
  graph: GraphInfo,
  job: Job,
  threads: number,
  { compiled = true, traversal, portable }: Tuning,
): CompiledPlan | undefined {
  const isWanted = compiled && !traversal && !portable && job.program === undefined
  if (!isWanted || !Object.hasOwn(PLANNERS, job.algorithm) || graph.vertices === 0) return undefined
  const name = job.algorithm as CompiledName
  const plan = PLANNERS[name](graph, job, threads)
  return (
    plan && {
      ...plan,
      name,
      workingBytes: Math.ceil(plan.workingBytes) + threads * BYTES_PER_THREAD,
    }
  )
}
