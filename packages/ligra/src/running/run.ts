// The task that runs a job on loaded lists.

import { portableRules } from '@graphmill/algorithms/internal'
import { type Job, ProgramModule } from '@graphmill/engine'
import { ProgramError, type TaskFunction, type Thread } from '@graphmill/runtime'
import {
  Arena,
  type ArrayType,
  copyBytes,
  endRun,
  type Heap,
  LONG_RUN_SECONDS,
  type NumberArray,
  stopwatch,
} from '@graphmill/runtime/internal'
import type { StoreHandle } from '@graphmill/shard-format/internal'
import type { Derived, GraphData } from '../graph/graph-data.js'
import { portableProgram } from '../portable/portable.js'
import { KERNEL_LOOPS } from '../programs/compiled.js'
import { type ProgramInput, type ProgramOutput, withArrays } from '../programs/kernel.js'
import { checkedOutput, inputForUser, type LigraProgram } from '../programs/program.js'
import { tilesOf } from '../reduction/tile-reduce.js'
import { kernelFor } from './built-ins.js'
import { cacheGraph, takeGraph } from './graph-cache.js'

export interface RunRequest {
  data: GraphData
  job: Job
  /** The job's sources as vertices. */
  sources: Uint32Array
  /** For a program that reads attributes. */
  store?: StoreHandle
  /** For a compiled kernel: the heap that holds the lists, and the stretch of it that is the kernel's. */
  room?: { heap: Heap; start: number; end: number }
  /** For the result, if the kernel's own arrays outlive the run. It keeps none of those alive. */
  output?: SharedArrayBuffer
}

export type RunOutcome = ProgramOutput & {
  seconds: number
  derived: Derived
  allocatedBytes: number
  loops: 'webassembly' | 'javascript'
}

type Choice = ReturnType<typeof kernelFor> & {
  /** What the graph has instead of the request's data. */
  data?: GraphData
  isUndeclared?: boolean
}

export async function run(request: RunRequest): Promise<TaskFunction<RunRequest, RunOutcome>> {
  const { job, room, output } = request
  const module = await ProgramModule.of(job)

  function attempt(thread: Thread, sources: Uint32Array): RunOutcome {
    const { data = request.data, isUndeclared, ...kernel } = choose(request, module)
    const graph = takeGraph(thread, data, job.algorithm)
    const compiled = room && {
      loops: KERNEL_LOOPS.on(room.heap),
      arena: new Arena(room.heap.buffer, room.start, room.end),
    }
    const elapsed = stopwatch()
    const wanted = (room && kernel.compiled) ?? kernel
    const { list, count } = wanted.passes ?? {}
    const method =
      list && count !== undefined && tilesOf(graph, graph[list], count) ? kernel : wanted
    graph.isDeclared = !isUndeclared
    graph.compiled = method === kernel ? undefined : compiled
    const program = method.run.make(graph)
    const result = graph.allowing(false, () =>
      program({ graph, source: sources.at(0), sources, parameters: job.parameters as never }),
    )
    thread.barrier()
    const copies = output && copied(thread, result, output)
    const seconds = elapsed()
    endRun(seconds)
    // Prepared code meets its loops again with the same functions, so even a long run leaves them fast.
    if (seconds < LONG_RUN_SECONDS || kernel.run.isKept) cacheGraph(graph, data)
    const { derived, allocatedBytes } = graph
    const loops = graph.compiled ? 'webassembly' : 'javascript'
    return { ...result, ...copies, seconds, derived, allocatedBytes, loops }
  }

  return (thread, { sources }) =>
    module ? module.blamed(() => attempt(thread, sources)) : attempt(thread, sources)
}

/** Collective. */
function copied(
  thread: Thread,
  { values, columns = {} }: ProgramOutput,
  output: SharedArrayBuffer,
) {
  let free = 0
  function copy(array: NumberArray): NumberArray {
    const start = free
    const [first, last] = thread.share(array.length).map((at) => at * array.BYTES_PER_ELEMENT)
    copyBytes(output, start + first, array.buffer, array.byteOffset + first, last - first)
    free += array.byteLength
    return new (array.constructor as ArrayType<NumberArray>)(output, start, array.length)
  }
  const copies = {
    values: copy(values),
    columns: Object.fromEntries(Object.entries(columns).map(([name, each]) => [name, copy(each)])),
  }
  thread.barrier()
  return copies
}

function choose({ job, data, store }: RunRequest, module?: ProgramModule): Choice {
  const { info, tuning } = data.shape
  const own = module?.exports.ligra as LigraProgram | undefined
  if (own !== undefined) {
    if (typeof own !== 'function')
      throw new ProgramError(
        'ligra must be a function. Write: export function ligra({ graph, edgeMap }) { ... }',
      )
    const program = (input: ProgramInput) => checkedOutput(own(inputForUser(input)), input.graph)
    return { run: withArrays({}, program), isUndeclared: true }
  }
  const rules = module ? module.rules(job, info) : tuning.portable && portableRules(job, info)
  if (!rules) return kernelFor(job, info)
  const run = portableProgram(rules, { weighted: data.out, store })
  const methods = { run, compiled: { run } }
  if (rules.traits.usesWeights) return methods
  const [out, inward] = [data.out, data.in].map((lists) => ({ ...lists, weights: undefined }))
  return { ...methods, data: { ...data, out, in: inward, identity: `${data.identity} bare` } }
}
