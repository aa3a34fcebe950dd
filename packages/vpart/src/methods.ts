import { Components } from './updates/components.js'
import { RangeBuffers } from './updates/range-buffers.js'
import { SortReduce } from './updates/sort-reduce.js'
import type { UpdateMethod } from './updates/updates.js'

export const METHODS = {
  partition: RangeBuffers,
  'sort-reduce': SortReduce,
  components: Components,
} satisfies Record<string, UpdateMethod>

export type MethodName = keyof typeof METHODS
