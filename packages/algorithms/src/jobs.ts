// From a user's options to a checked job.

import type { Job } from '@graphmill/engine'
import type { ParameterValue } from '@graphmill/engine/internal'
import { InputError, UsageError } from '@graphmill/runtime'
import { checkOption, joined, type Message, option, quoted, say } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { ALGORITHM_NAMES, ALGORITHMS, defaultsOf, isAlgorithm } from './catalogue.js'
import type { AnyAlgorithm } from './shared/algorithm.js'

export type Options = Record<string, ParameterValue>

export function findAlgorithm(name: string): AnyAlgorithm {
  if (isAlgorithm(name)) return ALGORITHMS[name]
  throw new UsageError(
    `There is no algorithm ${quoted(name)}. Choose one of ${ALGORITHM_NAMES.join(', ')}, or give the path of your own module.`,
  )
}

const optionNamesOf = ({ source, paths, parameters }: AnyAlgorithm) => [
  ...(source ? ['source'] : []),
  ...(paths ? ['target'] : []),
  ...Object.keys(parameters),
]

/** Completes "It takes ...". */
export function describeOptions(algorithm: AnyAlgorithm): Message {
  const mentions = optionNamesOf(algorithm).map((name) => option(name))
  return mentions.length > 0 ? joined(mentions, ', ') : 'no options of its own'
}

/** Checks all that can be checked without a graph, and fills in the defaults. */
export function checkOptions(name: string, options: Options): Job['parameters'] {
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
    parameters[key] = value
  }
  const hasSource = options.source !== undefined
  if (algorithm.source === 'required' && !hasSource)
    throw new UsageError(
      say`${name} needs ${option('source')}, the id of the vertex to start from.`,
    )
  const objection = algorithm.refuseOptions?.(parameters, hasSource)
  if (objection) throw new UsageError(objection)
  return parameters
}

/** `options.source` is one of the user's ids. */
export function createJob(algorithm: string, options: Options, store: StoreReader): Job {
  const parameters = checkOptions(algorithm, options)
  const hasSource = options.source !== undefined
  const objection = findAlgorithm(algorithm).refuseGraph?.(store.graph, parameters, hasSource)
  if (objection) throw new InputError(objection)
  const source =
    options.source === undefined ? undefined : findVertex(store, String(options.source), 'source')
  const unfit = source !== undefined && findAlgorithm(algorithm).refuseSource?.(store, source)
  if (unfit) throw new InputError(unfit)
  return { algorithm, parameters, source }
}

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
