// The entry that threads load.

import type { AlgorithmName } from '@graphmill/algorithms'
import { blameProgram, type Job } from '@graphmill/engine'
import { ProgramError, stopwatch, type TaskFunction, type Thread } from '@graphmill/runtime'
import {
  type CheckedFile,
  type FileName,
  type StoreHandle,
  StoreReader,
} from '@graphmill/shard-format'
import { bfs } from './algorithms/bfs.js'
import { cdlp } from './algorithms/cdlp.js'
import { pagerank } from './algorithms/pagerank.js'
import { sssp } from './algorithms/sssp.js'
import { lcc, triangles } from './algorithms/triangles.js'
import { wcc } from './algorithms/wcc.js'
import { type Derived, type GraphData, LigraGraph } from './graph.js'
import { checkedOutput, FRAMEWORK, type ProgramInput, type ProgramOutput } from './program.js'
import { endRun } from './specialise.js'

export interface LoadRequest {
  store: StoreHandle
  arrays: [FileName, Uint32Array | Float64Array][]
}

export function load(thread: Thread, { store, arrays }: LoadRequest): void {
  const reader = new StoreReader(store)
  const total = arrays.reduce((sum, [, array]) => sum + array.byteLength, 0)
  let done = 0
  for (const [name, array] of arrays) {
    const file = reader.file(name)
    if (name.endsWith('.offsets')) narrowOffsets(thread, file, array as Uint32Array)
    else
      file.readTogether(thread, array, (bytes) => thread.progress('loading', done + bytes, total))
    done += array.byteLength
  }
}

const OFFSETS_PER_READ = 2 ** 15

/** The engine has refused any graph whose offsets need their upper halves. */
function narrowOffsets(thread: Thread, file: CheckedFile, offsets: Uint32Array): void {
  const wide = new Uint32Array(2 * OFFSETS_PER_READ)
  thread.forEachRange(offsets.length, OFFSETS_PER_READ, (start, end) => {
    file.read(wide.subarray(0, 2 * (end - start)), 8 * start)
    for (let i = 0; i < end - start; i++) offsets[start + i] = wide[2 * i]
  })
}

export interface RunRequest {
  data: GraphData
  job: Job
  /** The job's source as a vertex. */
  source: number | undefined
}

export type RunOutcome = ProgramOutput & {
  seconds: number
  derived: Derived
  allocatedBytes: number
}

const BUILT_INS: Record<AlgorithmName, (input: ProgramInput<never>) => ProgramOutput> = {
  bfs,
  sssp,
  pagerank,
  wcc,
  cdlp,
  lcc,
  triangles,
}

export async function run({
  job: { algorithm, program: url },
}: RunRequest): Promise<TaskFunction<RunRequest, RunOutcome>> {
  const program = url ? await loadProgram(url) : BUILT_INS[algorithm as AlgorithmName]
  return (thread, { data, job, source }) => {
    const graph = new LigraGraph(thread, data, job.algorithm)
    const elapsed = stopwatch()
    const output = program({ graph, source, parameters: job.parameters as never })
    thread.barrier()
    const seconds = elapsed()
    endRun(seconds)
    return { ...output, seconds, derived: graph.derived, allocatedBytes: graph.allocatedBytes }
  }
}

async function loadProgram(url: string): Promise<(input: ProgramInput) => ProgramOutput> {
  const blame = (error: unknown) => {
    throw blameProgram(error, url)
  }
  const { ligra } = await import(url).catch(blame)
  if (typeof ligra !== 'function')
    blame(
      new ProgramError(
        'it exports no function named ligra. Write: export function ligra({ graph, edgeMap }) { ... }',
      ),
    )
  return (input) => {
    try {
      return checkedOutput(ligra({ ...FRAMEWORK, ...input }), input.graph)
    } catch (error) {
      return blame(error)
    }
  }
}
