import type { Job } from '@graphmill/engine'
import { contextOf, Rules } from '@graphmill/engine/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { algorithmOf } from './catalogue.js'

export const isPortable = (algorithm: string) => algorithmOf({ algorithm })?.portable !== undefined

/** A built-in as a portable vertex program, if it has such a version. */
export function portableRules(job: Job, graph: GraphInfo): Rules | undefined {
  const make = algorithmOf(job)?.portable
  return make && new Rules(make(contextOf(job, graph)))
}
