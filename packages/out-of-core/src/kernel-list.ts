import { cf } from './kernels/cf/cf.js'
import type { Kernel } from './kernels/kernel.js'
import { triangles } from './kernels/triangles/triangles.js'

export const KERNELS = new Map<string, Kernel>([
  ['cf', cf],
  ['lcc', triangles],
  ['triangles', triangles],
])
