import type { RunControl, Team } from '@graphmill/runtime'
import type { GraphInfo } from '@graphmill/shard-format'

/** What a job may use of the machine. */
export interface Resources extends RunControl {
  team: Team
  /** Cap on the resident size of the process. Default: what is available. */
  memoryBytes?: number
  /** Parent of the scratch folder. Default: the system's temporary folder. */
  scratch?: string
}

/** A collection takes longer than all the work on a graph of fewer vertices and edges, which touches little memory. */
const SMALL_GRAPH = 2 ** 15

/** Whether the memory in which a graph was rewritten should be given back at once. */
export const isWorthCollecting = ({ vertices, edges }: GraphInfo) => vertices + edges > SMALL_GRAPH
