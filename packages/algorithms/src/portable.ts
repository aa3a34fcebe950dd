import type { Job } from '@graphmill/engine'
import { contextOf, Rules } from '@graphmill/engine/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { algorithmOf } from './catalogue.js'

/** What a built-in's portable program would need of the job's options, if they do not suit it. */
export const portableNeedsOf = (job: Job) =>
  algorithmOf(job)?.portableNeeds?.(job.parameters, job.source !== undefined) || undefined

export const isPortable = (job: Job) =>
  algorithmOf(job)?.portable !== undefined && !portableNeedsOf(job)

/** A built-in as a portable vertex program, if it has such a version. */
export function portableRules(job: Job, graph: GraphInfo): Rules | undefined {
  const { portable, portableBytes } = algorithmOf(job) ?? {}
  if (!portable || portableNeedsOf(job)) return undefined
  return new Rules(portable(contextOf(job, graph)), {
    threadBytes: portableBytes?.(graph, job.parameters) ?? 0,
  })
}
