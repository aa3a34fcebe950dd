import type { AlgorithmName } from '@graphmill/algorithms'
import type { Job } from '@graphmill/engine'
import type { GraphInfo } from '@graphmill/shard-format'
import * as kernels from '../kernels/index.js'
import type { Kernel } from '../programs/kernel.js'

/** The compiler reports here an algorithm that ../kernels/index.ts lacks. */
const KERNELS: { [Name in AlgorithmName]: Kernel<Name> } = kernels

export function kernelFor({ algorithm, parameters, source }: Job, info: GraphInfo) {
  const kernel = KERNELS[algorithm as AlgorithmName] as unknown as Kernel<never>
  return kernel({ info, parameters: parameters as never, hasSource: source !== undefined })
}
