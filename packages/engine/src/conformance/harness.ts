import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { importGraph, type ReadOptions } from '@graphmill/graph-io'
import type { RunControl } from '@graphmill/runtime'
import { ScratchFolder } from '@graphmill/runtime/internal'
import { Store, type StoreReader } from '@graphmill/shard-format'
import type {
  Engine,
  EngineSettings,
  Job,
  ParameterValue,
  PreparedGraph,
  Result,
} from '../engine.js'
import { ProgramModule } from '../programs/load-program.js'

export type Options = Record<string, ParameterValue>

/** The engine under test, with the catalogue's functions, which live in a package above this one. */
export interface Subject {
  engine: Engine
  settings: EngineSettings
  createJob(algorithm: string, options: Options, store: StoreReader): Job
  verify(job: Job, result: Result): void
  /** The jobs to try on random graphs. Without it, they are a few of the commonest. */
  exampleJobs?(source: string): [algorithm: string, options: Options][]
  /** A folder with LDBC's validation graphs. Without it, their cases are marked as skipped. */
  graphalytics?: string
  /**
   * The random graphs of each shape. Even seeds are directed, and every other pair is in degree
   * order. Default: 0 to 3; an engine that is tested in many settings can spread them over those.
   */
  seeds?: number[]
  /** Each random graph gets one in so many of the jobs, and they take turns. Default: 1. */
  thinning?: number
}

/** One test, which throws if it fails. */
export interface ConformanceCase {
  name: string
  skipped: boolean
  run(): Promise<void>
}

export interface TestGraph extends ReadOptions {
  /** The text of an edge list, or else `file`. */
  edges?: string
  isolated?: readonly string[]
  file?: string
}

export interface Session {
  store: Store
  prepared: PreparedGraph
  run(algorithm: string, options?: Options, control?: RunControl): Promise<Result>
}

export const supports = ({ engine }: Subject, algorithm: string) =>
  engine.supports({ algorithm, parameters: {} })

/** Imports a small graph, prepares it on the engine under test, and tidies up after `use`. */
export async function withGraph<T>(
  subject: Subject,
  graph: TestGraph,
  use: (session: Session) => Promise<T>,
): Promise<T> {
  const folder = new ScratchFolder()
  const write = (name: string, text: string) => {
    writeFileSync(join(folder.path, name), text)
    return join(folder.path, name)
  }
  let store: Store | undefined
  try {
    const path = join(folder.path, 'store')
    const vertices = graph.isolated && write('vertices.txt', ['id', ...graph.isolated].join('\n'))
    const text = graph.file ? {} : { format: 'edge-list', header: false, vertices }
    await importGraph(graph.file ?? write('edges.txt', graph.edges ?? ''), path, {
      ...graph,
      ...text,
      team: subject.settings.team,
      durable: false,
    })
    const opened = Store.open(path)
    store = opened
    const prepared = await subject.engine.prepare(opened, subject.settings)
    const run: Session['run'] = (algorithm, options = {}, control) =>
      prepared.run(subject.createJob(algorithm, options, opened), control)
    try {
      return await use({ store, prepared, run })
    } finally {
      await prepared.release()
    }
  } finally {
    store?.close()
    folder.remove()
  }
}

/** Loads a user's module with this text, for as long as `use` runs. */
export async function withModule<T>(
  text: string,
  use: (module: ProgramModule) => Promise<T>,
): Promise<T> {
  const folder = new ScratchFolder()
  try {
    writeFileSync(join(folder.path, 'program.mjs'), text)
    return await use(await ProgramModule.load(join(folder.path, 'program.mjs')))
  } finally {
    folder.remove()
  }
}

/** By id; a label is given as an id too. */
export function valuesOf({
  store: { ids, graph },
  columns: [column],
  hasGaps,
}: Result): Record<string, number | string> {
  const cell = (rank: number) =>
    column.kind === 'vertex' ? ids.idOf(column.at(rank)) : column.at(rank)
  return Object.fromEntries(
    Array.from({ length: graph.vertices }, (_, rank) => rank)
      .filter((rank) => !(hasGaps && Number.isNaN(column.at(rank))))
      .map((rank) => [ids.idOf(rank), cell(rank)]),
  )
}

export function assertValues(
  result: Result,
  expected: Record<string, number | string>,
  tolerance = 1e-6,
): void {
  const actual = valuesOf(result)
  assert.deepEqual(Object.keys(actual).sort(), Object.keys(expected).sort())
  for (const [id, value] of Object.entries(expected)) {
    const isClose =
      typeof value === 'number' &&
      Number.isFinite(value) &&
      Math.abs(Number(actual[id]) - value) <= tolerance * Math.abs(value)
    assert.ok(actual[id] === value || isClose, `vertex ${id} has ${actual[id]}, not ${value}`)
  }
}
