// The unit of work that an engine is given.

import type { Channel } from '../programs/channels.js'
import type { Lane } from '../programs/rules.js'

/** In a vertex's flags. One that is only `HEARD` has had a message in an earlier lane of this round. */
export const [ACTIVE, HEARD] = [1, 2]

/**
 * One visit to the vertices. The engine brings their mail if the pass `hears`, has the vertex side
 * `visit` them, and then, if it `sends`, carries off what the active ones send.
 */
export interface Pass {
  lane: Lane
  hears?: Channel
  sends?: Channel

  // For the vertex side, in this order.

  initialises?: boolean
  /** It decides which vertices are active at the start of a phase. */
  starts?: boolean
  receives?: boolean
  takesTotals?: boolean
  finishes?: boolean

  /** Every vertex is active, whatever its flags. */
  isEveryoneActive?: boolean
  /** Otherwise the engine may pass over vertices that have no mail, and no flags that it must read. */
  visitsAll?: boolean
  /** Whether it needs the flags that the last pass left. If not, they must be clear. */
  readsFlags?: boolean
  /** Whether a later pass, or a checkpoint, needs those that it leaves. */
  keepsFlags?: boolean
  /** Whether it counts every vertex that it leaves with flags, rather than only those that get some. */
  recounts?: boolean
}

/** Whether a group of vertices has flags after a pass, given what `visit` counted there. */
export const hasFlagsAfter = (pass: Pass, hadFlags: boolean, count: number) =>
  count > 0 || (hadFlags && !pass.recounts)
