// The library's side of a job: from a call to a request, and from its outcome to a result.

import { groupCountingBytes } from '@graphmill/engine/internal'
import type { Id } from '@graphmill/graph-io/internal'
import { UsageError } from '@graphmill/runtime'
import { type Message, picked } from '@graphmill/runtime/internal'
import type { FrontEnd } from '../job/front-end.js'
import { checkRequest, type Request } from '../job/request.js'
import { isPlace, pathOf } from '../job/sources.js'
import { copyIntoMemory, copyingBytes } from './copy-result.js'
import { type BuiltInOptions, inLibraryTerms, type ProgramOptions, RUN_NAMES } from './options.js'
import { VertexResult } from './result.js'

export type CallOptions = BuiltInOptions & ProgramOptions & { target?: Id }

/** A copy, since the caller may change the object for the next call while this one waits. */
export const runOptionsOf = (options: CallOptions): CallOptions => ({
  ...picked(options, RUN_NAMES),
  parameters: options.parameters && { ...options.parameters },
})

export function requestOf(algorithm: string | URL, options: CallOptions): Promise<Request> {
  if (!isPlace(algorithm))
    throw new UsageError("The algorithm must be a built-in's name, or the path of your own module.")
  const [source, target] = [options.source, options.target].map((id) =>
    id === undefined ? id : String(id),
  )
  const edgeOutput = options.edgeOutput && pathOf(options.edgeOutput)
  return checkRequest(String(algorithm), { ...options, source, target, edgeOutput })
}

/** `warnings` are those so far. */
export function libraryFrontEnd(
  { signal, onProgress, verify = false }: CallOptions,
  { memoryBytes, inputs, warnings }: { memoryBytes: number; inputs: string[]; warnings: Message[] },
): FrontEnd<VertexResult> {
  let roomBytes = 0
  return {
    signal,
    onProgress,
    onWarnings: (more) => warnings.push(...more),
    bytesFor(store) {
      roomBytes = copyingBytes(store, memoryBytes)
      return roomBytes + groupCountingBytes(store.graph.vertices)
    },
    async show({ job, result, engine, top, path, keep }) {
      const { store, columns, hasGaps, summary, iterations, seconds, statistics } = result
      const facts = {
        ...{ algorithm: job.algorithm, engine, summary, iterations, seconds, statistics },
        ...(path && { path: path.ranks?.map((rank) => store.ids.nameOf(rank)) ?? null }),
        verified: verify,
        warnings: warnings.map(inLibraryTerms),
      }
      const copy = await copyIntoMemory(result, roomBytes, signal)
      const table = copy ?? { store, columns, hasGaps }
      return new VertexResult(facts, {
        table,
        order: top,
        inputs,
        release: copy ? undefined : keep(),
      })
    },
  }
}
