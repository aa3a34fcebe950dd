// Imports under a memory cap: their peak resident size, and how their time grows.

import { rmSync, statSync } from 'node:fs'
import { File, MIB, median, mix32, removeTree } from '@graphmill/runtime/internal'
import { bars, ratioOf } from '../figures.js'
import { writeLines } from '../files.js'
import type { Lab } from '../lab.js'
import type { Table } from '../report.js'

/** At scale 22, twenty million. */
const textIdsAt = (scale: number) => 10 * Math.ceil(2_000_000 * 2 ** (scale - 22))

export async function imports(lab: Lab): Promise<Table[]> {
  const { scale, memoryBytes } = lab.options

  async function measure(
    input: string,
    file: string,
    { piped = false, more = [] as string[] } = {},
  ) {
    const source = File.open(lab.path(file))
    const { vertices, edges, seconds, peakMebibytes } = await lab
      .graphmill(`import ${piped ? '-' : file} store --memory ${memoryBytes}`, {
        more,
        input: source.descriptor,
      })
      .finally(() => source.close())
    removeTree(lab.path('store'))
    const size = statSync(lab.path(file)).size / MIB
    return {
      input,
      'file, MiB': size,
      vertices,
      edges,
      'time, s': seconds.import,
      'peak, MiB': peakMebibytes,
    }
  }

  async function growth(input: string, small: string, large: string) {
    const secondsOf = (file: string) => async () => (await measure(input, file))['time, s']
    const { tenth, whole } = await lab.takeTurns({
      tenth: secondsOf(small),
      whole: secondsOf(large),
    })
    const ratio = ratioOf(whole, tenth)?.median
    return { input, 'a tenth, s': median(tenth), 'whole, s': median(whole), ratio }
  }

  const rows = []
  await lab.graphmill(`generate kron kron.el --scale ${scale}`)
  await lab.graphmill(`generate kron kron.el.gz --scale ${scale}`)
  await lab.graphmill('export kron.el kron.parquet')
  rows.push(await measure('Kronecker', 'kron.el'))
  rows.push(await measure('Kronecker, undirected', 'kron.el', { more: ['--undirected'] }))
  rows.push(await measure('Kronecker, gzip on standard input', 'kron.el.gz', { piped: true }))
  rows.push(await measure('Kronecker, Parquet', 'kron.parquet'))
  // An export is sorted and has no repeats, so only another export has the same rows.
  await lab.graphmill('export kron.parquet same.el')
  rows.push(await measure('Kronecker, the same rows as text', 'same.el'))
  for (const name of ['kron.el', 'kron.el.gz', 'kron.parquet', 'same.el']) rmSync(lab.path(name))

  await lab.graphmill(`generate grid large.el --scale ${scale + 3}`)
  rows.push(await measure('grid', 'large.el'))
  writeTextIds(lab, 'names.txt', textIdsAt(scale))
  writeTextIds(lab, 'fewer-names.txt', textIdsAt(scale) / 10)
  rows.push(await measure('text ids', 'names.txt'))

  await lab.graphmill(`generate kron large.el --scale ${scale} --edge-factor 20`)
  await lab.graphmill(`generate kron small.el --scale ${scale - 3} --edge-factor 16`)
  return [
    {
      title: `Import with --memory ${memoryBytes / MIB}M`,
      rows,
      charts: [bars(['input'], ['time, s'], 'import, s')],
    },
    {
      title: 'Ten times the lines, under the same cap',
      rows: [
        await growth('Kronecker', 'small.el', 'large.el'),
        await growth('text ids', 'fewer-names.txt', 'names.txt'),
      ],
    },
  ]
}

/** Each id starts one edge, and a random one ends it. `mix32` is one to one, so all are distinct. */
function writeTextIds(lab: Lab, name: string, count: number): void {
  const idOf = (index: number) => `user-${(mix32(index) >>> 0).toString(36)}`
  writeLines(lab, name, count, (index) => `${idOf(index)} ${idOf((mix32(~index) >>> 0) % count)}`)
}
