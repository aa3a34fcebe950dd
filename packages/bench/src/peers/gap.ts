// The GAP Benchmark Suite, from a folder of its built programs.

import { resolve } from 'node:path'
import { InputError, median } from '@graphmill/runtime'
import type { Lab } from '../lab.js'

/** Runs one of its programs, and returns what it printed. */
export async function runGap(lab: Lab, folder: string, line: string): Promise<string> {
  const [program, ...args] = line.split(' ')
  const environment = { OMP_NUM_THREADS: `${lab.options.threads}` }
  return (await lab.execute([resolve(folder, program), ...args], { environment })).output
}

export function medianTrial(output: string): number {
  const trials = [...output.matchAll(/^Trial Time: +(\S+)/gm)].map((match) => Number(match[1]))
  if (trials.length > 0) return median(trials)
  throw new InputError('A GAP program printed no trial time. Check the folder given to --gap.')
}
