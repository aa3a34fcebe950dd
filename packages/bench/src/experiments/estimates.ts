// Each engine's estimate of its memory, beside the peak of a run that builds its layout and writes its result.

import { MIB } from '@graphmill/runtime'
import type { Lab, Table } from '../lab.js'

const ENGINES = ['ligra', 'vpart', 'psw', 'bishard', 'graphslice']
const IN_MEMORY = ['ligra', 'graphslice']

export async function estimates(lab: Lab): Promise<Table[]> {
  const { scale, memoryBytes } = lab.options
  const graphs = {
    Kronecker: `kron graph.el --scale ${scale}`,
    'weighted uniform': `uniform graph.el --scale ${scale + 1} --edge-factor 2 --weighted`,
  }
  const rows = []
  for (const [graph, recipe] of Object.entries(graphs)) {
    await lab.graphmill(`generate ${recipe}`)
    await lab.graphmill('import graph.el store --force')
    const search = `${graph === 'Kronecker' ? 'bfs' : 'sssp'} --source ${lab.firstSource('graph.el')}`
    for (const job of ['pagerank --iterations 3', search, 'wcc']) {
      const [algorithm, ...options] = job.split(' ')
      for (const engine of ENGINES) {
        lab.removeLayouts('store')
        const more = IN_MEMORY.includes(engine)
          ? options
          : [...options, '--memory', `${memoryBytes}`]
        const run = await lab.graphmill(
          `run ${algorithm} store --engine ${engine} --output result.tsv`,
          { more },
        )
        rows.push({
          graph,
          algorithm,
          engine,
          'estimate, MiB': run.estimatedBytes / MIB,
          'peak, MiB': run.peakMebibytes,
          'estimate / peak': run.estimatedBytes / MIB / run.peakMebibytes,
          'compute, s': run.seconds.compute,
        })
      }
    }
  }
  return [
    { title: `Estimates of memory; the disk engines have --memory ${memoryBytes / MIB}M`, rows },
  ]
}
