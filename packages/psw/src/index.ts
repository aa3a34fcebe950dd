import type { Engine } from '@graphmill/engine'
import {
  createIntervalEngine,
  type IntervalTuning,
} from '@graphmill/out-of-core/internal/intervals'
import { fileBeside } from '@graphmill/runtime/internal'
import { PSW } from './design.js'
import { evolvingDemand } from './evolving/demand.js'
import { evolve } from './evolving/evolve.js'
import { resumptionOf } from './former-triangles/resumption.js'

export type { UpdateProgram, UpdateRun, UpdateVertex } from '@graphmill/engine'
export type { EdgeChange } from '@graphmill/engine/internal'

const module = fileBeside(import.meta.url, 'psw-tasks.js')
const evolving = { demandOf: evolvingDemand, run: evolve }

/** The Parallel Sliding Windows engine, with other sizes of work than the usual ones. */
export const createPswEngine = (tuning?: Partial<IntervalTuning>): Engine =>
  createIntervalEngine({ ...PSW, module, evolving, resumptionOf }, tuning)

/** The Parallel Sliding Windows engine. */
export const psw = createPswEngine()
