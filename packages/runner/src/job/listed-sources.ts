// The sources that a file lists.

import { ranksListedIn } from '@graphmill/graph-io/internal'
import { InputError } from '@graphmill/runtime'
import { KIB, option, plural, quoted, say, statOf } from '@graphmill/runtime/internal'
import type { FrontEnd } from './front-end.js'
import type { Request } from './request.js'
import type { Session } from './session.js'

/** Reading a larger list takes memory that an earlier job may hold. */
const SMALL_FILE_BYTES = 256 * KIB

/** The same requests, whose jobs also start from those. The file is read once, since it may be a pipe. */
export async function withListedSources(
  session: Session,
  requests: Request[],
  { signal, onProgress, onWarnings }: FrontEnd<unknown>,
): Promise<Request[]> {
  const file = requests.find(({ options }) => options.sources !== undefined)?.options.sources
  if (file === undefined) return requests
  const stats = statOf(file)
  if (stats && !(stats.isFile() && stats.size <= SMALL_FILE_BYTES)) await session.freeEngine()
  const { store, resources } = session
  const memoryBytes = resources.memoryBytes - store.bufferedBytes
  const listed = await ranksListedIn(file, store, { ...resources, memoryBytes, signal, onProgress })
  const { ranks, unknown } = listed
  onWarnings(listed.warnings)
  if (unknown.count > 0)
    throw new InputError(
      say`${file} lists ${plural(unknown.count, 'id')} that the graph lacks, such as ${quoted(unknown.example)}. Give ${option('sources')} only vertices of the graph.`,
    )
  if (ranks.length === 0)
    throw new InputError(say`${file} lists no ids. Give ${option('sources')} one on each line.`)
  return requests.map((request) =>
    request.options.sources === undefined
      ? request
      : { ...request, makeJob: (store) => request.makeJob(store, ranks) },
  )
}
