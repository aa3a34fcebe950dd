// Several algorithms on one graph: which options go to each, and the table that they fill together.

import { parse } from 'node:path'
import { type AnyAlgorithm, findAlgorithm } from '@graphmill/algorithms/internal'
import type { ResultColumn, ResultTable } from '@graphmill/graph-io/internal'
import { InputError, UsageError } from '@graphmill/runtime'
import { option, say } from '@graphmill/runtime/internal'
import { sendsOther } from './outputs.js'
import {
  ALGORITHM_OPTIONS,
  checkRequest,
  isModulePath,
  type JobOptions,
  type Request,
} from './request.js'

/** These are for the table, which no single run writes. */
const FOR_ALL = ['output', 'outputFormat', 'emptyUnreachable']
/** Each of these names one file or folder. */
const FOR_ONE = ['groups', 'edgeOutput', 'checkpoint', 'stream'] as const
const FOR_MODULES = ['source', 'sources', 'parameters', 'iterations', 'direction', 'stream']

/** Without an algorithm, it is a user's module. */
function takes(algorithm: AnyAlgorithm | undefined, name: string): boolean {
  const needs: Record<string, unknown> = {
    source: algorithm?.source,
    sources: algorithm?.manySources,
    target: algorithm?.paths,
    verify: algorithm,
    groups: algorithm?.top === 'groups',
    edgeOutput: algorithm?.edges,
    parameters: false,
    stream: false,
  }
  if (!algorithm && FOR_MODULES.includes(name)) return true
  if (ALGORITHM_OPTIONS.has(name)) return algorithm !== undefined && name in algorithm.parameters
  return !Object.hasOwn(needs, name) || Boolean(needs[name])
}

/** What a run's column is called. */
export const titleOf = (name: string) => (isModulePath(name) ? parse(name).name : name)

/** For runs that share a table, whose columns must differ in name. */
export async function checkSeveral(
  names: readonly string[],
  options: JobOptions,
): Promise<Request[]> {
  const titles = names.map(titleOf)
  const twice = titles.find((title, index) => titles.indexOf(title) < index)
  if (twice !== undefined || names.length === 0)
    throw new UsageError(twice ? `${twice} is named twice.` : 'Name at least one algorithm.')
  return checkEach(names, options)
}

/** An option goes to each that takes it. */
export async function checkEach(names: readonly string[], options: JobOptions): Promise<Request[]> {
  const algorithms = names.map((name) => (isModulePath(name) ? undefined : findAlgorithm(name)))
  const given = Object.entries(options).filter(
    ([name, value]) => value !== undefined && !FOR_ALL.includes(name),
  )
  for (const [name, value] of given) {
    const takers = algorithms.filter((algorithm) => takes(algorithm, name)).length
    if (takers === 0 && value !== false)
      throw new UsageError(say`None of ${names.map(titleOf).join(', ')} takes ${option(name)}.`)
    if (takers > 1 && FOR_ONE.some((each) => each === name))
      throw new UsageError(
        say`${option(name)} is for one algorithm, and more than one of these would use it. Run them apart.`,
      )
  }
  const requests = []
  for (const [index, name] of names.entries()) {
    const own = given.filter(([each]) => takes(algorithms[index], each))
    const format = sendsOther(Object.fromEntries(own)) &&
      options.output === undefined && { outputFormat: options.outputFormat }
    requests.push(await checkRequest(name, { ...Object.fromEntries(own), ...format }))
  }
  return requests
}

/** A run's columns as those of the joint table: the first is named after it, and the others start so. */
export function titledColumns(title: string, { store, columns }: ResultTable): ResultColumn[] {
  if (store.graph.vertices !== store.handle.graph.vertices)
    throw new InputError(`${title} added vertices, so its values fit in no table with the others'.`)
  return columns.map((column, index) => ({
    name: index === 0 ? title : `${title}_${column.name}`,
    kind: column.kind,
    // A vertex that a program removed has no value.
    at(rank) {
      const value = column.at(rank)
      return column.kind === 'vertex' && Number.isNaN(value) ? -1 : value
    },
  }))
}
