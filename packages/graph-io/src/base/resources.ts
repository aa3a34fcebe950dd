import type { RunControl, Team } from '@graphmill/runtime'

/** What a job may use of the machine. */
export interface Resources extends RunControl {
  team: Team
  /** Cap on the resident size of the process. Default: what is available. */
  memoryBytes?: number
  /** Parent of the scratch folder. Default: the system's temporary folder. */
  scratch?: string
}
