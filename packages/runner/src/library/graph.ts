// Opening a graph, and running algorithms on it.

import { isAlgorithm } from '@graphmill/algorithms/internal'
import { type RunControl, UsageError } from '@graphmill/runtime'
import { type Message, Mutex, picked } from '@graphmill/runtime/internal'
import { exportWith } from '../job/export.js'
import { runEach, runOn, runOnce, runSeveral } from '../job/run.js'
import { inputsOf, type Session } from '../job/session.js'
import { type GraphSource, pathOf, resolvedIfStore } from '../job/sources.js'
import type { AlgorithmName, AlgorithmOptions, ResultOf } from './algorithms.js'
import { type GraphFacts, warningsOf } from './facts.js'
import {
  type CallOptions,
  libraryFrontEnd,
  requestOf,
  requestsOf,
  runOptionsOf,
} from './front-end.js'
import { releaseWhenCollected } from './lifetime.js'
import {
  type BuiltInOptions,
  CONTROL_NAMES,
  inLibraryTerms,
  libraryCall,
  OPEN_NAMES,
  type OpenOptions,
  type ProgramOptions,
  RUN_NAMES,
  type WithSourceList,
} from './options.js'
import { GraphReader, type Reader } from './reader.js'
import { claimResources, withResources } from './resources.js'
import type { Result } from './result.js'
import { type Results, resultsOf } from './results.js'
import { closedError, Versions } from './versions.js'

/** Your own module. For a path that is no literal, use `pathToFileURL`. */
export type Module = URL | `${string}.${'' | 'm' | 'c'}${'js' | 'ts'}`

/** `sources` can stand in for `source`. */
type WithListOnly<Options> = 'sources' extends keyof Options
  ? Omit<Options, 'source'> & { sources: NonNullable<Options['sources']> }
  : never

/** The options may be left out unless one of them is required. */
type OptionsFor<Name extends AlgorithmName, Common> = AlgorithmOptions[Name] extends {
  source: unknown
}
  ? [
      options: Common &
        (WithSourceList<AlgorithmOptions[Name]> | WithListOnly<AlgorithmOptions[Name]>),
    ]
  : [options?: Common & WithSourceList<AlgorithmOptions[Name]>]

/** An option goes to each algorithm that takes it. */
type SeveralOptions<Names extends readonly (AlgorithmName | Module)[]> = BuiltInOptions &
  WithSourceList<ProgramOptions> &
  Partial<OptionsOfAll<Names[number]>>

/** Those of a call that runs algorithms for their values alone. */
export type AlgorithmsOptions<Names extends readonly (AlgorithmName | Module)[]> = Omit<
  SeveralOptions<Names>,
  'with' | 'label' | 'groups' | 'edgeOutput'
>

type OptionsOfAll<Name> = (
  Name extends AlgorithmName
    ? (each: WithSourceList<AlgorithmOptions[Name]>) => void
    : never
) extends (all: infer All) => void
  ? All
  : never

type ResultsOf<Names extends readonly (AlgorithmName | Module)[]> = Results<{
  -readonly [Index in keyof Names]: Names[Index] extends AlgorithmName
    ? ResultOf<Names[Index]>
    : Result
}>

interface ExportOptions extends RunControl {
  /** Default: by the file's extension. */
  format?: string
}

/** A graph that is ready for any number of runs. Calls that overlap take turns. */
export interface Graph extends GraphFacts {
  /** Runs a built-in. What it loads stays loaded for later runs on the same engine. */
  run<Name extends AlgorithmName>(
    algorithm: Name,
    ...options: OptionsFor<Name, BuiltInOptions>
  ): Promise<ResultOf<Name>>
  /** Runs your own module. */
  run(module: Module, options?: WithSourceList<ProgramOptions>): Promise<Result>
  /** Runs several algorithms, one after another. */
  run<const Names extends readonly (AlgorithmName | Module)[]>(
    algorithms: Names,
    options?: SeveralOptions<Names>,
  ): Promise<ResultsOf<Names>>
  /** Writes the graph to a file, and to companions for what its format cannot hold. */
  export<const Names extends readonly (AlgorithmName | Module)[] = []>(
    path: string | URL,
    options?: ExportOptions & {
      /** Algorithms whose values become attributes of the vertices. Their options go beside this one. */
      with?: Names
    } & AlgorithmsOptions<Names>,
  ): Promise<{ files: string[]; warnings: string[] }>
  /** An object that answers questions about one place synchronously. Neither it nor this call waits for a job. */
  reader(): Promise<Reader>
  /** Takes in the store's updates, once the calls before it have ended. Resolves to whether there were any. */
  refresh(options?: RunControl): Promise<boolean>
  /** Frees its threads, memory and files, once the calls before it have ended. */
  close(): Promise<void>
  [Symbol.asyncDispose](): Promise<void>
}

/** Lets the calls on a graph take turns. It is apart from the graph, so that a forgotten graph can still be closed. */
function inTurns(versions: Versions, free: () => Promise<void>) {
  const mutex = new Mutex()
  let isClosed = false
  let pending = 0
  async function take<Value>(action: (session: Session) => Promise<Value>): Promise<Value> {
    if (isClosed) throw closedError()
    return action(versions.session).finally(() => versions.session.relieveReaders())
  }
  function use<Value>(
    action: (session: Session) => Promise<Value>,
    signal?: AbortSignal,
  ): Promise<Value> {
    pending++
    return mutex.run(() => take(action), signal).finally(() => pending--)
  }
  return {
    use,
    /** It waits for no other call. */
    async read(graph: object): Promise<Reader> {
      if (isClosed) throw closedError()
      const reader = new GraphReader(...versions.read(), graph)
      if (pending === 0) await use(async () => {})
      return reader
    },
    /** Resolves to the new facts, if there are any. */
    refresh: (control: RunControl) =>
      use(
        async () => ((await versions.refresh(control)) ? versions.facts : undefined),
        control.signal,
      ),
    close: () =>
      mutex.run(() => {
        isClosed = true
        return free().finally(() => versions.close())
      }),
  }
}

type Algorithms = string | URL | readonly (string | URL)[]

const isSeveral = (algorithms: Algorithms): algorithms is readonly (string | URL)[] =>
  Array.isArray(algorithms)

class OpenGraph {
  #facts: GraphFacts
  readonly #calls: ReturnType<typeof inTurns>
  readonly #close: () => Promise<void>

  constructor(facts: GraphFacts, calls: ReturnType<typeof inTurns>) {
    Object.assign(this, facts)
    this.#facts = facts
    this.#calls = calls
    this.#close = releaseWhenCollected(this, calls.close)
  }

  static withSession<Value>(graph: Graph, action: (session: Session) => Promise<Value>) {
    if (#calls in Object(graph)) return (graph as unknown as OpenGraph).#calls.use(action)
    throw new UsageError('The graph must be one that `open` gave.')
  }

  run(algorithm: Algorithms, options: CallOptions = {}) {
    return libraryCall('run', options, RUN_NAMES, (options) => {
      const given = runOptionsOf(options)
      return this.#calls.use(async (session) => {
        const { inputs, resources } = session
        const setting = { ...resources, inputs, warnings: [...this.#facts.warnings] }
        if (!isSeveral(algorithm))
          return runOn(session, await requestOf(algorithm, given), libraryFrontEnd(given, setting))
        const requests = await requestsOf(algorithm, given)
        const front = libraryFrontEnd(given, setting, requests.length)
        return resultsOf(requests, await runEach(session, requests, front))
      }, given.signal)
    })
  }

  export(path: string | URL, options: ExportOptions & CallOptions = {}) {
    const ofRuns = RUN_NAMES.filter((name) => !['label', 'groups', 'edgeOutput'].includes(name))
    const names = ['format', ...(options?.with ? ofRuns : ['with', ...CONTROL_NAMES])]
    return libraryCall('export', options, names, async (options) => {
      const { format, signal, onProgress } = options
      const { with: algorithms = [], ...given } = runOptionsOf(options)
      const requests = algorithms.length > 0 ? await requestsOf(algorithms, given) : []
      const told: Message[] = []
      const front = { signal, onProgress, onWarnings: (more: Message[]) => void told.push(...more) }
      const { files, warnings } = await this.#calls.use(
        (session) => exportWith(session, { path: pathOf(path), format }, requests, front),
        signal,
      )
      return { files, warnings: [...told, ...warnings].map(inLibraryTerms) }
    })
  }

  reader(): Promise<Reader> {
    return this.#calls.read(this)
  }

  refresh(options: RunControl = {}): Promise<boolean> {
    return libraryCall('refresh', options, CONTROL_NAMES, async () => {
      const facts = await this.#calls.refresh(picked(options, CONTROL_NAMES))
      this.#facts = facts ?? this.#facts
      Object.assign(this, facts)
      return facts !== undefined
    })
  }

  close(): Promise<void> {
    return this.#close()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}

/** Takes a turn among a graph's calls. */
export const withSessionOf = <Value>(graph: Graph, action: (session: Session) => Promise<Value>) =>
  OpenGraph.withSession(graph, action)

/** Opens a store, or imports any other source for as long as the graph is open: in memory, if it fits. */
export function open(source: GraphSource, options: OpenOptions = {}): Promise<Graph> {
  return libraryCall('open', options, OPEN_NAMES, async (options) => {
    const { resources, hold, free } = claimResources(options)
    try {
      const versions = await Versions.open({ source, options, resources, hold })
      return new OpenGraph(versions.facts, inTurns(versions, free)) as unknown as Graph
    } catch (error) {
      await free()
      throw error
    }
  })
}

/** Opens a graph, runs a built-in, and closes it again. For several runs, use `open`. */
export function run<Name extends AlgorithmName>(
  source: GraphSource,
  algorithm: Name,
  ...options: OptionsFor<Name, OpenOptions & BuiltInOptions>
): Promise<ResultOf<Name>>
/** Opens a graph, runs your own module, and closes it again. */
export function run(
  source: GraphSource,
  module: Module,
  options?: OpenOptions & WithSourceList<ProgramOptions>,
): Promise<Result>
/** Opens a graph, runs several algorithms on it, and closes it again. */
export function run<const Names extends readonly (AlgorithmName | Module)[]>(
  source: GraphSource,
  algorithms: Names,
  options?: OpenOptions & SeveralOptions<Names>,
): Promise<ResultsOf<Names>>
export function run(
  source: GraphSource,
  algorithm: Algorithms,
  options: OpenOptions & CallOptions = {},
): Promise<unknown> {
  return libraryCall('run', options, [...RUN_NAMES, ...OPEN_NAMES], async (options) => {
    if (typeof source === 'string' && isAlgorithm(source) && !isAlgorithm(String(algorithm)))
      throw new UsageError(`The graph comes first: run(graph, '${source}', options).`)
    const [forOpening, given] = [picked(options, OPEN_NAMES), runOptionsOf(options)]
    // First, so that a mistake costs no import.
    const requests = isSeveral(algorithm)
      ? await requestsOf(algorithm, given)
      : [await requestOf(algorithm, given)]
    return withResources(forOpening, async ({ resources, hold }) => {
      const inputs = inputsOf(source, forOpening)
      const front = libraryFrontEnd(given, { ...resources, inputs, warnings: [] }, requests.length)
      front.onRead = (reading) => front.onWarnings(warningsOf(reading, forOpening))
      const [graph, held] = [resolvedIfStore(source), { ...resources, hold }]
      if (!isSeveral(algorithm)) return runOnce(graph, forOpening, requests[0], held, front)
      return resultsOf(
        requests,
        await runSeveral(graph, forOpening, { requests, table: {} }, held, front),
      )
    })
  })
}
