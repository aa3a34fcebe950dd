// The first release counted triangles with an update program, which this folder keeps only for its
// checkpoints. The kernel cannot take them over: they hold the triangles whose middle vertex has been a
// pivot, and the two methods order the vertices differently, so they disagree on which is the middle.

import type { EngineSettings, Job } from '@graphmill/engine'
import { UPDATE_API } from '@graphmill/engine/internal'
import { checkpointedEngine } from '@graphmill/engine/internal/checkpoints'
import type { Resumption } from '@graphmill/out-of-core/internal/intervals'
import { fileBeside } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { shapeOf } from './shape.js'

const ARRANGEMENT = /^psw with the layout psw-\w+-(load|parts)(\d+), blocks of \d+ and (\d+) spare/

/** The sizes come from the checkpoint, since today's planning may choose others for the same memory. */
export function resumptionOf(
  graph: GraphInfo,
  job: Job,
  { checkpoint }: EngineSettings,
): Resumption | undefined {
  const found = checkpoint && checkpointedEngine(checkpoint.folder, job)?.match(ARRANGEMENT)
  if (!found) return undefined
  const [size, spareBytes] = found.slice(2).map(Number)
  return {
    partitioning: found[1] === 'load' ? { capacity: size } : { partitions: size },
    spareBytes,
    job: {
      algorithm: job.algorithm,
      program: fileBeside(import.meta.url, 'former-triangles.js'),
      parameters: { algorithm: job.algorithm, spareBytes },
      // The plan adds the spare bytes itself.
      offers: {
        psw: UPDATE_API.traitsOf({ ...shapeOf(graph, 0), update() {}, iterations: 1 } as never),
      },
    },
  }
}
