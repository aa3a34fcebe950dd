// The library's side of a job: from a call to a request, and from its outcome to a result.

import { algorithmOf } from '@graphmill/algorithms/internal'
import { groupCountingBytes } from '@graphmill/engine/internal'
import type { Id } from '@graphmill/graph-io/internal'
import { UsageError } from '@graphmill/runtime'
import { type Message, option, picked, say } from '@graphmill/runtime/internal'
import type { FrontEnd, Ranks } from '../job/front-end.js'
import { checkRequest, type JobOptions, type Request } from '../job/request.js'
import { checkSeveral } from '../job/several.js'
import { isPlace, pathOf } from '../job/sources.js'
import { rankingBytes } from '../job/top.js'
import { namesAlong } from '../job/tracing.js'
import { copyIntoMemory, copyingBytes } from './copy-result.js'
import {
  type BuiltInOptions,
  inLibraryTerms,
  type ProgramOptions,
  RUN_NAMES,
  type WithSourceList,
} from './options.js'
import { VertexResult } from './result.js'

export type CallOptions = BuiltInOptions & WithSourceList<ProgramOptions> & { target?: Id }

/** A copy, since the caller may change the object for the next call while this one waits. */
export const runOptionsOf = (options: CallOptions): CallOptions => ({
  ...picked(options, RUN_NAMES),
  parameters: options.parameters && { ...options.parameters },
  ...sourcesOf(options),
})

const isList = (given: unknown): given is Iterable<Id> =>
  typeof given === 'object' && given !== null && Symbol.iterator in given

/** All ids go to `source`, which leaves `sources` for a file. */
function sourcesOf({ source, sources }: CallOptions): Pick<CallOptions, 'source' | 'sources'> {
  if (sources !== undefined && !isPlace(sources) && !isList(sources))
    throw new UsageError(say`${option('sources')} takes the path of a file, or ids.`)
  if (!isList(source) && !isList(sources)) return {}
  const ids = [source, isList(sources) ? sources : undefined].flatMap((given) =>
    isList(given) ? [...given] : (given ?? []),
  )
  const file = isList(sources) ? undefined : sources
  if (ids.length === 0 && file === undefined)
    throw new UsageError(
      say`${option(sources ? 'sources' : 'source')} is empty. Give it at least one id.`,
    )
  return { source: ids, sources: file }
}

function nameOf(algorithm: unknown): string {
  if (isPlace(algorithm)) return String(algorithm)
  throw new UsageError("The algorithm must be a built-in's name, or the path of your own module.")
}

export function jobOptionsOf(options: CallOptions): JobOptions {
  const source = options.source === undefined ? undefined : [options.source].flat().map(String)
  const target = options.target === undefined ? undefined : String(options.target)
  const sources = isPlace(options.sources) ? pathOf(options.sources) : undefined
  const [edgeOutput, groups] = [options.edgeOutput, options.groups].map(
    (path) => path && pathOf(path),
  )
  return { ...options, source, sources, target, edgeOutput, groups }
}

export const requestOf = (algorithm: string | URL, options: CallOptions): Promise<Request> =>
  checkRequest(nameOf(algorithm), jobOptionsOf(options))

export const requestsOf = (algorithms: readonly (string | URL)[], options: CallOptions) =>
  checkSeveral(algorithms.map(nameOf), jobOptionsOf(options))

/** `warnings` are those so far. The results of so many `runs` are kept side by side. */
export function libraryFrontEnd(
  { signal, onProgress, sources }: CallOptions,
  { memoryBytes, inputs, warnings }: { memoryBytes: number; inputs: string[]; warnings: Message[] },
  runs = 1,
): FrontEnd<VertexResult> {
  let roomBytes = 0
  return {
    signal,
    onProgress,
    onWarnings: (more) => warnings.push(...more),
    bytesFor(store, job) {
      const { vertices } = store.graph
      roomBytes = copyingBytes(store, memoryBytes, algorithmOf(job)?.ranking ? 2 : 1)
      const topBytes = groupCountingBytes(vertices) + rankingBytes(store.graph, job)
      return roomBytes + topBytes + (runs - 1) * 8 * vertices
    },
    async show({ job, result, engine, top, path, attributes, isVerified = false, keep }) {
      const { store, columns, hasGaps, summary, iterations, seconds, statistics } = result
      const named = (ranks: Ranks) => [...namesAlong(store, ranks)]
      const facts = {
        ...{ algorithm: job.algorithm, engine, summary, iterations, seconds, statistics },
        ...(path && { path: path.ranks ? named(path.ranks) : null }),
        ...(path?.all && {
          paths: path.all.map(({ length, ranks }) => ({ length, path: named(ranks) })),
        }),
        verified: isVerified,
        warnings: warnings.map(inLibraryTerms),
      }
      // Attributes stay in the store, which the result then keeps open.
      const needsStore = attributes.label !== undefined || attributes.with.length > 0
      // A copy has no edges, so a ranking is worked out now, as one more column.
      const ranking = typeof top === 'object' && top
      const all = { store, hasGaps, columns: ranking ? [...columns, ranking] : columns }
      const copy = needsStore ? undefined : await copyIntoMemory(all, roomBytes, signal)
      const table = copy
        ? { ...copy, columns: copy.columns.slice(0, columns.length) }
        : { store, columns, hasGaps, attributes: attributes.with }
      return new VertexResult(facts, {
        table,
        order: copy && ranking ? { ...ranking, ...copy.columns[columns.length] } : top,
        label: attributes.label,
        inputs: isPlace(sources) ? [...inputs, pathOf(sources)] : inputs,
        release: copy ? undefined : keep(),
      })
    },
  }
}
