// What a user asks for, checked as far as that can be done without the graph.

import { checkOptions } from '@graphmill/algorithms'
import {
  ALGORITHMS,
  type AnyAlgorithm,
  describeOptions,
  findAlgorithm,
  findSources,
  jobOn,
  type Options,
} from '@graphmill/algorithms/internal'
import { type EngineSettings, type Job, ProgramModule } from '@graphmill/engine'
import { isTypeScript, loadCompiler } from '@graphmill/engine/internal'
import { UsageError } from '@graphmill/runtime'
import { expectUsersCode, gatherOptions, option, say } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { requireEngineFor } from '../engines/choose.js'
import { ENGINES, type EngineEntry } from '../engines/list.js'
import { allowedBy, type EngineOptions, engineSettingsOf } from '../engines/options.js'

/** The parameters of all the built-ins. */
export const ALGORITHM_OPTIONS = gatherOptions(
  Object.values(ALGORITHMS).map(({ name, parameters }) => [name, parameters]),
)

const WITH_EDGES = Object.values(ALGORITHMS)
  .flatMap(({ name, edges }) => (edges ? name : []))
  .join(', ')

export const WITH_GROUPS = Object.values(ALGORITHMS)
  .flatMap(({ name, top }) => (top === 'groups' ? name : []))
  .join(', ')

/** It may have any of the built-ins' parameters as well. */
export interface JobOptions extends EngineOptions, Pick<EngineSettings, 'transport'> {
  source?: string | readonly string[]
  /** A file that lists further sources. */
  sources?: string
  target?: string
  /** For a user's module. */
  parameters?: Options
  verify?: boolean
  /** How often to run it, for a median time. */
  repeat?: number
  output?: string
  outputFormat?: string
  emptyUnreachable?: boolean
  edgeOutput?: string
  /** The file for a row about each component or community. */
  groups?: string
  /** The attribute to show beside each id. */
  label?: string
  /** The attributes to add to the output. */
  with?: readonly string[]
  /** The file from which the changes in `FrontEnd.changes` come. */
  stream?: string
}

export interface Request {
  /** A built-in's, or a module's path. */
  name: string
  options: JobOptions
  /** Absent for a user's module. */
  algorithm?: AnyAlgorithm
  /** Those that the options leave, fastest first. */
  engines: readonly EngineEntry[]
  /** `listed` are the ranks of the vertices in the file `sources`. */
  makeJob(store: StoreReader, listed?: Uint32Array): Job
  /** About a user's module. */
  warnings?: string[]
}

export const isModulePath = (name: string) => /[/\\]|\.[cm]?[jt]s$/.test(name)

/** `name` is a built-in's, or the path of a user's module. */
export async function checkRequest(name: string, options: JobOptions): Promise<Request> {
  const { hash } = engineSettingsOf(options)
  // Before any estimate, which must count them.
  if (hash !== undefined) expectUsersCode()
  if (hash !== undefined && isTypeScript(hash)) await loadCompiler()
  const { source, sources, target } = options
  const given: Options = Object.fromEntries(
    Object.entries(options).filter(
      ([key, value]) => ALGORITHM_OPTIONS.has(key) && value !== undefined,
    ),
  )
  const algorithm = isModulePath(name) ? undefined : findAlgorithm(name)
  if (options.edgeOutput !== undefined && !algorithm?.edges)
    throw new UsageError(say`${option('edgeOutput')} applies to ${WITH_EDGES} only.`)
  if (options.groups !== undefined && algorithm?.top !== 'groups')
    throw new UsageError(say`${option('groups')} applies to ${WITH_GROUPS} only.`)
  const request = { name, options, algorithm, engines: allowedBy(options) }
  if (algorithm) {
    const own = { source, sources, target, ...given }
    // Which vertex it is makes no difference here.
    const start = (source ?? sources) === undefined ? undefined : 0
    await requireEngineFor(
      { algorithm: name, parameters: checkOptions(name, own), source: start },
      options,
    )
    if (options.parameters)
      throw new UsageError(
        say`${option('parameters')} is for your own modules. ${name} takes ${describeOptions(algorithm)}.`,
      )
    const objection =
      options.edgeOutput === undefined && algorithm.edges?.refuseWithout?.(source !== undefined)
    if (objection) throw new UsageError(objection)
    return { ...request, makeJob: (store, listed) => jobOn(store, name, own, listed) }
  }
  if (options.verify || target !== undefined)
    throw new UsageError(
      say`${option(options.verify ? 'verify' : 'target')} works with built-in algorithms only.`,
    )
  const module = await ProgramModule.load(
    name,
    ENGINES.filter(({ isPortableOnly }) => !isPortableOnly),
  )
  const parameters = module.parameters({ ...given, ...options.parameters })
  const makeJob = (store: StoreReader, listed?: Uint32Array) =>
    module.job(store.graph, { parameters, ...findSources(store, source, listed) })
  return { ...request, makeJob, warnings: module.strayExports(ENGINES) }
}
