// From a user's options to a checked job.

import type { Job } from '@graphmill/engine'
import { type ParameterValue, startingFrom } from '@graphmill/engine/internal'
import { InputError, UsageError } from '@graphmill/runtime'
import {
  checkOption,
  joined,
  type Message,
  nearestName,
  option,
  quoted,
  say,
} from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { ALGORITHM_NAMES, ALGORITHMS, defaultsOf, isAlgorithm } from './catalogue.js'
import type { AnyAlgorithm } from './shared/algorithm.js'

export type Options = Record<string, ParameterValue>

/** `source` is one of the user's ids, or several. */
export type GivenOptions = Record<string, ParameterValue | readonly (string | number)[]>

/** The distinct ids in the option `source`. */
export const sourceIds = (source: GivenOptions[string]) => [
  ...new Set([source ?? []].flat().map(String)),
]

/** The built-in that a wrong name was probably meant for. */
export function nearestAlgorithm(given: string): string | undefined {
  const all = Object.values(ALGORITHMS)
  const name = nearestName(given, [
    ...ALGORITHM_NAMES,
    ...all.flatMap(({ otherNames = [] }) => otherNames),
  ])
  return all.find((each) => each.name === name || each.otherNames?.includes(String(name)))?.name
}

export function findAlgorithm(name: string): AnyAlgorithm {
  if (isAlgorithm(name)) return ALGORITHMS[name]
  const meant = nearestAlgorithm(name)
  const hint = meant ? ` Did you mean ${quoted(meant)}?` : ''
  throw new UsageError(
    `There is no algorithm ${quoted(name)}.${hint} Choose one of ${ALGORITHM_NAMES.join(', ')}, or give the path of your own module.`,
  )
}

const optionNamesOf = ({ source, manySources, paths, parameters }: AnyAlgorithm) => [
  ...(source ? ['source'] : []),
  ...(manySources ? ['sources'] : []),
  ...(paths ? ['target'] : []),
  ...Object.keys(parameters),
]

/** Completes "It takes ...". */
export function describeOptions(algorithm: AnyAlgorithm): Message {
  const mentions = optionNamesOf(algorithm).map((name) => option(name))
  return mentions.length > 0 ? joined(mentions, ', ') : 'no options of its own'
}

/** Checks all that can be checked without a graph, and fills in the defaults. */
export function checkOptions(name: string, options: GivenOptions): Job['parameters'] {
  const algorithm = findAlgorithm(name)
  const parameters = defaultsOf(algorithm)
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue
    if (!optionNamesOf(algorithm).includes(key))
      throw new UsageError(
        say`${option(key)} does not apply to ${name}, which takes ${describeOptions(algorithm)}.`,
      )
    if (!(key in parameters)) continue
    checkOption(key, algorithm.parameters[key].type, value)
    parameters[key] = value as ParameterValue
  }
  const { length: named } = sourceIds(options.source)
  if (named > 1 && !algorithm.manySources)
    throw new UsageError(
      say`${name} takes one ${option('source')}, not ${String(named)}. Run it once for each.`,
    )
  const hasSource = named > 0 || options.sources !== undefined
  if (algorithm.source === 'required' && !hasSource)
    throw new UsageError(
      say`${name} needs ${option('source')}, the id of the vertex to start from.`,
    )
  if (parameters.paths !== undefined && options.target === undefined)
    throw new UsageError(
      say`${option('paths')} needs ${option('target')}, the vertex that they lead to.`,
    )
  const objection = algorithm.refuseOptions?.(parameters, hasSource)
  if (objection) throw new UsageError(objection)
  return parameters
}

/** `options.source` is one of the user's ids, or several. */
export function createJob(algorithm: string, options: GivenOptions, store: StoreReader): Job {
  if (options.sources !== undefined)
    throw new UsageError('createJob reads no file of sources. Give source an array of ids.')
  return jobOn(store, algorithm, options)
}

/** `listed` are the ranks of the vertices in the file that `options.sources` names. */
export function jobOn(
  store: StoreReader,
  algorithm: string,
  options: GivenOptions,
  listed?: Uint32Array,
): Job {
  const parameters = checkOptions(algorithm, options)
  const hasSource = (options.source ?? listed) !== undefined
  const objection = findAlgorithm(algorithm).refuseGraph?.(store.graph, parameters, hasSource)
  if (objection) throw new InputError(objection)
  const job = { algorithm, parameters, ...findSources(store, options.source, listed) }
  const unfit =
    job.source !== undefined && findAlgorithm(algorithm).refuseSource?.(store, job.source)
  if (unfit) throw new InputError(unfit)
  return job
}

/** A job's fields for the ids in the option `source`, together with some ranks. */
export const findSources = (
  store: StoreReader,
  source: GivenOptions[string],
  listed?: Uint32Array,
) =>
  startingFrom(
    sourceIds(source).map((id) => findVertex(store, id, 'source')),
    listed ?? [],
  )

/** Every built-in with each of the options that its definition gives the tests to try. */
export function exampleJobs(source: string | number): [algorithm: string, options: Options][] {
  return Object.values(ALGORITHMS).flatMap(({ name, examples = [{}], source: need }) =>
    examples.map((options): [string, Options] => [
      name,
      options.source || need === 'required' ? { ...options, source } : options,
    ]),
  )
}

/** The rank of the vertex that an option names. */
export function findVertex({ ids, graph }: StoreReader, id: string, role: string): number {
  const rank = ids.rankOf(id)
  if (rank >= 0) return rank
  const [first, last] =
    graph.vertices > 0 ? [0, graph.vertices - 1].map((each) => quoted(ids.nameOf(each))) : []
  const hint = first
    ? say`Its ids run from ${first} to ${last}; pass one of them to ${option(role)}.`
    : 'It has no vertices at all.'
  throw new InputError(say`The ${role} ${quoted(id)} is not a vertex of the graph. ${hint}`)
}
