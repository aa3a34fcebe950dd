// A part of a store beside an import of that part from text, and what a condition costs an import.

import { MIB, median } from '@graphmill/runtime/internal'
import { ratioOf } from '../figures.js'
import { readLines } from '../files.js'
import type { Lab, Measured } from '../lab.js'
import type { Table } from '../report.js'

const secondsOf = (runs: Measured[]) => runs.map((run) => run.wallSeconds)
const peakOf = (runs: Measured[]) => Math.max(...runs.map((run) => run.peakMebibytes))

export async function parts(lab: Lab): Promise<Table[]> {
  const { scale, memoryBytes } = lab.options
  const importing =
    (source: string, ...more: string[]) =>
    () =>
      lab.graphmill(`import ${source} part --force --memory ${memoryBytes}`, { more })

  async function part(name: string, ...choice: string[]) {
    await importing('whole', ...choice)()
    await lab.graphmill('export part part.el')
    const { store, text, whole } = await lab.takeTurns({
      store: importing('whole', ...choice),
      text: importing('part.el'),
      whole: importing('kron.el', ...choice),
    })
    return {
      part: name,
      vertices: store[0].vertices,
      edges: store[0].edges,
      'from the store, s': median(secondsOf(store)),
      'its own text / store': ratioOf(secondsOf(text), secondsOf(store)),
      'the whole text / store': ratioOf(secondsOf(whole), secondsOf(store)),
      'peak, MiB': peakOf(store),
    }
  }

  async function condition(file: string) {
    const { without, kept } = await lab.takeTurns({
      without: importing(file),
      kept: importing(file, '--where', 'weight > 0'),
    })
    return {
      file,
      'no condition, s': median(secondsOf(without)),
      'with it, s': median(secondsOf(kept)),
      'with / without': ratioOf(secondsOf(kept), secondsOf(without)),
      'peak, MiB': peakOf(kept),
    }
  }

  await lab.graphmill(`generate kron kron.el --scale ${scale} --weighted`)
  await lab.graphmill(`import kron.el whole --memory ${memoryBytes}`)
  const [centre] = (await readLines(lab, 'kron.el', 1))[0].split(' ')
  const rows = [
    await part('the lightest quarter of the edges', '--where', 'weight <= 64'),
    await part('the largest component', '--largest-component'),
    await part('one hop around a vertex', '--around', centre),
  ]
  await lab.graphmill('export whole kron.parquet')
  return [
    { title: `Parts of a Kronecker store, with --memory ${memoryBytes / MIB}M`, rows },
    {
      title: 'An import with a condition that keeps every row',
      rows: [await condition('kron.el'), await condition('kron.parquet')],
    },
  ]
}
