// The library's side of a job: from a call to a request, and from its outcome to a result.

import { algorithmOf } from '@graphmill/algorithms/internal'
import { groupCountingBytes } from '@graphmill/engine/internal'
import type { Id } from '@graphmill/graph-io/internal'
import { UsageError } from '@graphmill/runtime'
import { type Message, picked } from '@graphmill/runtime/internal'
import type { FrontEnd } from '../job/front-end.js'
import { checkRequest, type JobOptions, type Request } from '../job/request.js'
import { checkSeveral } from '../job/several.js'
import { isPlace, pathOf } from '../job/sources.js'
import { rankingBytes } from '../job/top.js'
import { copyIntoMemory, copyingBytes } from './copy-result.js'
import { type BuiltInOptions, inLibraryTerms, type ProgramOptions, RUN_NAMES } from './options.js'
import { VertexResult } from './result.js'

export type CallOptions = BuiltInOptions & ProgramOptions & { target?: Id }

/** A copy, since the caller may change the object for the next call while this one waits. */
export const runOptionsOf = (options: CallOptions): CallOptions => ({
  ...picked(options, RUN_NAMES),
  parameters: options.parameters && { ...options.parameters },
})

function nameOf(algorithm: unknown): string {
  if (isPlace(algorithm)) return String(algorithm)
  throw new UsageError("The algorithm must be a built-in's name, or the path of your own module.")
}

function jobOptionsOf(options: CallOptions): JobOptions {
  const [source, target] = [options.source, options.target].map((id) =>
    id === undefined ? id : String(id),
  )
  const [edgeOutput, groups] = [options.edgeOutput, options.groups].map(
    (path) => path && pathOf(path),
  )
  return { ...options, source, target, edgeOutput, groups }
}

export const requestOf = (algorithm: string | URL, options: CallOptions): Promise<Request> =>
  checkRequest(nameOf(algorithm), jobOptionsOf(options))

export const requestsOf = (algorithms: readonly (string | URL)[], options: CallOptions) =>
  checkSeveral(algorithms.map(nameOf), jobOptionsOf(options))

/** `warnings` are those so far. The results of so many `runs` are kept side by side. */
export function libraryFrontEnd(
  { signal, onProgress }: CallOptions,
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
      const facts = {
        ...{ algorithm: job.algorithm, engine, summary, iterations, seconds, statistics },
        ...(path && { path: path.ranks?.map((rank) => store.ids.nameOf(rank)) ?? null }),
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
        inputs,
        release: copy ? undefined : keep(),
      })
    },
  }
}
