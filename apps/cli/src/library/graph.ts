// Opening a graph, and running algorithms on it.

import { isAlgorithm } from '@graphmill/algorithms/internal'
import { type RunControl, UsageError } from '@graphmill/runtime/internal'
import type { AlgorithmName, AlgorithmOptions, ResultOf } from './algorithms.js'
import { whenForgotten } from './lifetime.js'
import {
  CONTROL_NAMES,
  checkNames,
  OPEN_NAMES,
  type OpenOptions,
  type ProgramOptions,
  picked,
  RUN_NAMES,
  type RunOptions,
  translating,
} from './options.js'
import { requestOf } from './request.js'
import type { Result } from './result.js'
import { Session } from './session.js'
import { type GraphFacts, type GraphSource, pathOf } from './sources.js'

/** Your own module. For a path that is no literal, use `pathToFileURL`. */
type Module = URL | `${string}.${'' | 'm' | 'c'}${'js' | 'ts'}`

/** The options may be left out unless one of them is required. */
type OptionsFor<Name extends AlgorithmName, Common> = AlgorithmOptions[Name] extends {
  source: unknown
}
  ? [options: Common & AlgorithmOptions[Name]]
  : [options?: Common & AlgorithmOptions[Name]]

interface ExportOptions extends RunControl {
  /** Default: by the file's extension. */
  format?: string
}

/** A graph that is ready for any number of runs. Calls that overlap take turns. */
export interface Graph extends GraphFacts {
  /** Runs a built-in. What it loads stays loaded for later runs on the same engine. */
  run<Name extends AlgorithmName>(
    algorithm: Name,
    ...options: OptionsFor<Name, RunOptions>
  ): Promise<ResultOf<Name>>
  /** Runs your own module. */
  run(module: Module, options?: ProgramOptions): Promise<Result>
  /** Writes the graph to a file, and to companions for what its format cannot hold. */
  export(
    path: string | URL,
    options?: ExportOptions,
  ): Promise<{ files: string[]; warnings: string[] }>
  /** Frees its threads, memory and files, once the calls before it have ended. */
  close(): Promise<void>
  [Symbol.asyncDispose](): Promise<void>
}

/** A copy, since the caller may change the object for the next call while this one waits. */
const runOptionsOf = (options: ProgramOptions): ProgramOptions => ({
  ...picked(options, RUN_NAMES),
  parameters: options.parameters && { ...options.parameters },
})

class OpenGraph {
  readonly #session: Session
  readonly #close: () => Promise<void>

  constructor(session: Session) {
    Object.assign(this, session.facts)
    this.#session = session
    this.#close = whenForgotten(this, session.close.bind(session))
  }

  run(algorithm: string | URL, options: ProgramOptions = {}) {
    return translating(async () => {
      checkNames(options, RUN_NAMES, 'run')
      const given = runOptionsOf(options)
      return this.#session.run(() => requestOf(algorithm, given))
    })
  }

  export(path: string | URL, options: ExportOptions = {}) {
    return translating(async () => {
      checkNames(options, ['format', ...CONTROL_NAMES], 'export')
      return this.#session.export(pathOf(path), options)
    })
  }

  close(): Promise<void> {
    return this.#close()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}

/** Opens a store, or imports any other source for as long as the graph is open: in memory, if it fits. */
export function open(source: GraphSource, options: OpenOptions = {}): Promise<Graph> {
  return translating(async () => {
    checkNames(options, OPEN_NAMES, 'open')
    return new OpenGraph(await Session.open(source, options)) as unknown as Graph
  })
}

/** Opens a graph, runs a built-in, and closes it again. For several runs, use `open`. */
export function run<Name extends AlgorithmName>(
  source: GraphSource,
  algorithm: Name,
  ...options: OptionsFor<Name, OpenOptions & RunOptions>
): Promise<ResultOf<Name>>
/** Opens a graph, runs your own module, and closes it again. */
export function run(
  source: GraphSource,
  module: Module,
  options?: OpenOptions & ProgramOptions,
): Promise<Result>
export function run(
  source: GraphSource,
  algorithm: string | URL,
  options: OpenOptions & ProgramOptions = {},
): Promise<unknown> {
  return translating(async () => {
    checkNames(options, [...RUN_NAMES, ...OPEN_NAMES], 'run')
    if (typeof source === 'string' && isAlgorithm(source) && !isAlgorithm(String(algorithm)))
      throw new UsageError(`The graph comes first: run(graph, '${source}', options).`)
    const forOpening = picked(options, OPEN_NAMES)
    // First, so that a mistake costs no import.
    const request = await requestOf(algorithm, runOptionsOf(options))
    const session = await Session.open(source, forOpening)
    try {
      return await session.run(async () => request)
    } finally {
      await session.close()
    }
  })
}
