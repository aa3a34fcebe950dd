import { FaultError, type Revisions, toInputError } from '../files/faults.js'
import type { InputOpener } from '../files/opener.js'

/** Each revision is needed at most once or twice for the edges, and the encoding once more per companion. */
const MAX_READINGS = 12

/** Reads again, with what was learnt, for as long as a late row overturns the plan. */
export async function withRevisions<T>(
  opener: InputOpener,
  read: (revisions: Revisions, isRepeat: boolean) => Promise<T>,
): Promise<T> {
  let revisions: Revisions = {}
  for (let attempt = 1; ; attempt++) {
    try {
      return await read(revisions, attempt > 1)
    } catch (error) {
      if (!(error instanceof FaultError)) throw error
      const { fault } = error
      if (!fault.revisions || attempt === MAX_READINGS) throw toInputError(fault)
      if (fault.revisions.notUtf8) await opener.assumeLegacyEncoding(fault)
      revisions = { ...revisions, ...fault.revisions }
    }
  }
}
