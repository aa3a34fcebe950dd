// Keeps an output from replacing a file that a folder, a pattern or an archive supplies.

import { basename, resolve } from 'node:path'
import { isFile } from '@graphmill/runtime/internal'
import { isHidden } from './file-names.js'
import { leadsTo, stepsOf } from './patterns.js'
import { isStoreFolder } from './store-folder.js'

/** Whether a file is among the parts that `input` names, or is the archive that holds them. */
export function isReadThrough(file: string, input: string | undefined): boolean {
  if (input === undefined || isFile(input) || isStoreFolder(input)) return false
  const [steps, fileSteps] = [input, file].map((path) => stepsOf(resolve(path)))
  const isArchive = fileSteps.every((step, i) => step === steps[i])
  return isArchive || (leadsTo(steps, fileSteps) && !isHidden(basename(file)))
}
