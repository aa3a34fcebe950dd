// Ligra's own applications, from the folder in which they were built with OpenMP.

import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '@graphmill/runtime'
import { isFile } from '@graphmill/runtime/internal'
import { TimeLimitError } from '../execute.js'
import { writeArrays } from '../files.js'
import type { Lab } from '../lab.js'
import { findFolder, medianTrial, openMp } from './native.js'
import type { PeerGraph } from './peer-graph.js'

/** Some of its methods take a round for each hop, which on a grid is hours. */
const LIMIT_SECONDS = 40

export class LigraPeer {
  private constructor(
    private readonly lab: Lab,
    private readonly folder: string,
  ) {}

  static find(lab: Lab): LigraPeer | undefined {
    const folder = findFolder(lab.options.ligra, 'BellmanFord', '--ligra')
    if (folder === undefined) return lab.peer<LigraPeer>('Ligra', undefined)
    if (!/omp_|GOMP|cilk/.test(readFileSync(join(folder, 'BellmanFord'), 'latin1')))
      throw new InputError(
        `The Ligra in ${folder} is serial, which is no fair rival. Build it with OPENMP=1.`,
      )
    return lab.peer('Ligra', new LigraPeer(lab, folder))
  }

  has(program: string): boolean {
    return isFile(join(this.folder, program))
  }

  /** The median trial's seconds, after one that it does not time. Infinity beyond the limit. */
  async time(line: string, graph: PeerGraph, trials: number, source?: number): Promise<number> {
    const [program, ...args] = line.split(' ')
    if (source !== undefined) args.push('-r', `${graph.numbers[source]}`)
    if (!graph.directed) args.push('-s')
    try {
      const { output } = await this.lab.execute(
        [join(this.folder, program), ...args, '-rounds', `${trials}`, '-b', this.filesOf(graph)],
        { environment: openMp(this.lab), limitSeconds: LIMIT_SECONDS * trials },
      )
      return medianTrial(`Ligra's ${program}`, output, /^Running time : (\S+)/gm)
    } catch (error) {
      if (error instanceof TimeLimitError) return Infinity
      throw error
    }
  }

  private filesOf(graph: PeerGraph): string {
    const { lab } = this
    const { name } = graph
    if (existsSync(lab.path(`${name}.config`))) return name
    const { offsets, targets, weights } = graph.lists('out')
    writeArrays(lab, `${name}.idx`, [offsets.subarray(0, -1)])
    writeArrays(lab, `${name}.adj`, weights ? [targets, weights] : [targets])
    writeFileSync(lab.path(`${name}.config`), `${offsets.length - 1}\n`)
    return name
  }
}
