// What the C++ peers have in common.

import { delimiter, join, resolve } from 'node:path'
import { InputError } from '@graphmill/runtime'
import { isFile, median } from '@graphmill/runtime/internal'
import type { Lab } from '../lab.js'

/** The folder that was given, which must hold the program, or else one on the PATH that does. */
export function findFolder(
  given: string | undefined,
  program: string,
  flag: string,
): string | undefined {
  const holdsIt = (folder: string) => isFile(join(folder, program))
  if (given === undefined)
    return process.env.PATH?.split(delimiter)
      .map((folder) => resolve(folder))
      .find(holdsIt)
  if (holdsIt(given)) return resolve(given)
  throw new InputError(
    `There is no ${join(given, program)}. Give ${flag} the folder in which it was built.`,
  )
}

/** Unbound, two of its threads sometimes start on one core and wait for each other. */
export const openMp = ({ options }: Lab) => ({
  OMP_NUM_THREADS: `${options.threads}`,
  OMP_PROC_BIND: 'spread',
})

/** Of the times that a pattern finds in a program's output. */
export function medianTrial(program: string, output: string, pattern: RegExp): number {
  const trials = [...output.matchAll(pattern)].map((match) => Number(match[1]))
  if (trials.length > 0) return median(trials)
  throw new InputError(`${program} printed no running time.`)
}
