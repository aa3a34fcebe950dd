// What the runner knows of an engine before it loads it.

import { type OptionSpecs, oneOf, PATH, SWITCH, wholeNumber } from '@graphmill/runtime/internal'
import type { OwnExport } from './programs/load-program.js'

/** Its name is also that of the export of a user's module which only it runs. */
export interface EngineDefinition extends OwnExport {
  /** It has no such export. */
  isPortableOnly?: boolean
  /** Where it holds the graph. */
  worksIn: 'memory' | 'disk' | 'workers'
  /** They reach it in its `EngineSettings`. Giving one narrows `auto` to the engines that take it. */
  options: OptionSpecs
  /** The same, for those that need the process to be the job's own. */
  commandOptions?: OptionSpecs
}

export const MAX_PARTITIONS = 4096

export const PARTITIONS = {
  partitions: {
    type: wholeNumber(1, MAX_PARTITIONS),
    placeholder: 'p',
    help: 'how many (default: from the memory)',
  },
}

export const CHECKPOINTS = {
  checkpoint: { type: PATH, placeholder: 'folder', help: 'save the state of the run here' },
  checkpointEvery: {
    type: wholeNumber(1),
    placeholder: 'n',
    help: 'rounds between checkpoints (default: 10)',
  },
  resume: { type: SWITCH, help: 'go on from the newest good checkpoint, if there is one' },
}

export const strategy = <const Name extends string>(own: Name, ...others: Name[]) => ({
  type: oneOf([own, ...others]),
  placeholder: 'name',
  help: "the engine's own way (the default), or another, such as its paper's baseline",
})
