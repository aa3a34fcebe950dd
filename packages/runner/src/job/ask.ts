// Questions about one place, for a command that asks one and ends.

import { baselineMemory, fitTeam, MIB } from '@graphmill/runtime/internal'
import type { PathOptions, Questions } from '../questions/questions.js'
import { Outgrown } from '../questions/reached.js'
import { LEAST_READER_BYTES } from '../questions/reader-memory.js'
import type { FrontEnd, Ranks } from './front-end.js'
import { ReaderShare } from './reader-share.js'
import { checkRequest } from './request.js'
import { runOn } from './run.js'
import type { Session } from './session.js'

/** The text of an answer, on its way out. */
const PRINTING_BYTES = 8 * MIB

export interface FoundPath {
  ranks: Ranks
  length: number
}

/** Gives a session's readers all of its memory. */
export async function questionsOn(session: Session): Promise<Questions> {
  const { resources } = session
  const ownBytes = session.storeBytes + PRINTING_BYTES + LEAST_READER_BYTES
  const bytesWith = (threads: number) => baselineMemory(threads) + ownBytes
  await fitTeam(resources.team, 'Reading the graph', bytesWith, resources.memoryBytes)
  const memoryBytes = resources.memoryBytes - PRINTING_BYTES
  session.admitReaders(new ReaderShare({ ...resources, memoryBytes }, true))
  return session.questions
}

/** A search that outgrows the memory starts again as a job, which finds the same path and can work from disk. */
export async function findPath(
  session: Session,
  [source, target]: [string, string],
  options: PathOptions,
  front: Omit<FrontEnd<unknown>, 'bytesFor' | 'show'> & {
    onOutgrown(): void
    /** The path lasts only as long as this call. */
    showPath(found: FoundPath | undefined): Promise<void>
  },
): Promise<void> {
  const [from, to] = [source, target].map((id) => session.questions.rankOf(id))
  try {
    const search = () => session.questions.path(from, to, options, front.onProgress)
    return await front.showPath(await session.resources.team.runSerially(search, front.signal))
  } catch (error) {
    if (!(error instanceof Outgrown)) throw error
  }
  front.onOutgrown()
  const given = { source, target, direction: options.direction }
  return runOn(session, await checkRequest(options.weighted ? 'sssp' : 'bfs', given), {
    ...front,
    bytesFor: () => PRINTING_BYTES,
    show: ({ path, result }) =>
      front.showPath(path?.ranks && { ranks: path.ranks, length: result.columns[0].at(to) }),
  })
}
