// GraphChi's own PageRank example, from the folder in which it was built.

import { resolve } from 'node:path'
import { InputError, MIB } from '@graphmill/runtime'
import type { Lab } from '../lab.js'

/** Seconds in its engine for so many passes, sharding apart. Its first pass only initialises. */
export async function graphChiPagerank(
  lab: Lab,
  folder: string,
  file: string,
  passes: number,
): Promise<number> {
  const { threads, memoryBytes } = lab.options
  const settings = {
    file,
    filetype: 'edgelist',
    niters: passes,
    membudget_mb: Math.floor(memoryBytes / MIB),
    execthreads: threads,
    loadthreads: threads,
    niothreads: threads,
  }
  const { output, errors } = await lab.execute(
    [resolve(folder, 'bin/example_apps/pagerank'), ...Object.entries(settings).flat().map(String)],
    { environment: { GRAPHCHI_ROOT: resolve(folder), OMP_NUM_THREADS: `${threads}` } },
  )
  const seconds = /^runtime:\s+(\S+) s/m.exec(output + errors)?.[1]
  if (seconds) return Number(seconds)
  throw new InputError('GraphChi printed no running time. Check the folder given to --graphchi.')
}
