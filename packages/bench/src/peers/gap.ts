// The GAP Benchmark Suite, from a folder of its built programs.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { writeArrays } from '../files.js'
import type { Lab } from '../lab.js'
import { findFolder, medianTrial, openMp } from './native.js'
import type { Lists, PeerGraph } from './peer-graph.js'

export class Gap {
  private constructor(
    private readonly lab: Lab,
    private readonly folder: string,
  ) {}

  static find(lab: Lab): Gap | undefined {
    const folder = findFolder(lab.options.gap, 'pr_spmv', '--gap')
    return lab.peer('GAP', folder === undefined ? undefined : new Gap(lab, folder))
  }

  execute(line: string) {
    const [program, ...args] = line.split(' ')
    return this.lab.execute([join(this.folder, program), ...args], {
      environment: openMp(this.lab),
    })
  }

  /** The median trial's seconds. */
  async time(line: string, graph: PeerGraph, trials: number, source?: number): Promise<number> {
    const from = source === undefined ? '' : ` -r ${graph.numbers[source]}`
    const { output } = await this.execute(`${line} -f ${this.fileOf(graph)} -n ${trials}${from}`)
    return medianTrial(`GAP's ${line}`, output, /^Trial Time: +(\S+)/gm)
  }

  /** Its serialised form: a flag, two counts, and then each direction's offsets and lists. */
  private fileOf(graph: PeerGraph): string {
    const name = `${graph.name}.${graph.weighted ? 'wsg' : 'sg'}`
    if (existsSync(this.lab.path(name))) return name
    const lists = graph.directed ? [graph.lists('out'), graph.lists('in')] : [graph.lists('out')]
    const [{ offsets, targets }] = lists
    writeArrays(this.lab, name, [
      Uint8Array.of(Number(graph.directed)),
      BigInt64Array.from([targets.length, offsets.length - 1], BigInt),
      ...lists.flatMap((each) => [BigInt64Array.from(each.offsets, BigInt), entriesOf(each)]),
    ])
    return name
  }
}

function entriesOf({ targets, weights }: Lists): Int32Array {
  if (!weights) return targets
  return new Int32Array(2 * targets.length).map((_, i) => (i % 2 ? weights : targets)[i >>> 1])
}
