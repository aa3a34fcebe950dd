// The ways in which updates can be combined, and which of them a job gets.

import { portableRules } from '@graphmill/algorithms/internal'
import type { Job } from '@graphmill/engine'
import type { Rules, Strategy } from '@graphmill/engine/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { Components, componentRules } from './updates/components.js'
import { Frontier, frontierRules } from './updates/frontier.js'
import { RangeBuffers } from './updates/range-buffers.js'
import { SortReduce } from './updates/sort-reduce.js'
import type { UpdateMethod } from './updates/updates.js'

export type MethodName = 'partition' | 'sort-reduce' | 'components' | 'frontier'

export const METHODS: Record<MethodName, UpdateMethod> = {
  partition: RangeBuffers,
  'sort-reduce': SortReduce,
  components: Components,
  frontier: Frontier,
}

/** Whoever names a strategy wants to compare it, so both then run the same program. */
export function methodFor(
  { program, algorithm }: Job,
  strategy: Strategy | undefined,
  partitions: number,
): MethodName {
  if (strategy === 'sort-reduce') return strategy
  if (program !== undefined) return 'partition'
  if (algorithm === 'bfs') return 'frontier'
  return algorithm === 'wcc' && partitions === 1 && !strategy ? 'components' : 'partition'
}

export function builtInRules(job: Job, graph: GraphInfo, method: MethodName): Rules {
  if (method === 'components') return componentRules()
  return job.algorithm === 'bfs' ? frontierRules(job, graph) : (portableRules(job, graph) as Rules)
}
