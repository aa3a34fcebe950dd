import type { Engine } from '@graphmill/engine'
import {
  createIntervalEngine,
  type IntervalTuning,
} from '@graphmill/out-of-core/internal/intervals'
import { fileBeside } from '@graphmill/runtime/internal'
import { BISHARD } from './design.js'

export type { UpdateProgram, UpdateRun, UpdateVertex } from '@graphmill/engine'

const module = fileBeside(import.meta.url, 'bishard-tasks.js')

/** The BiShard engine, with other sizes of work than the usual ones. */
export const createBishardEngine = (tuning?: Partial<IntervalTuning>): Engine =>
  createIntervalEngine({ ...BISHARD, module }, tuning)

/** The BiShard engine. */
export const bishard = createBishardEngine()
