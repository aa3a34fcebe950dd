import type { Engine } from '@graphmill/engine'
import { vpartEngine } from './engine.js'
import { DEFAULT_TUNING, type Tuning } from './tuning.js'

export type { Tuning }

/** The V-Part engine, with other sizes of work than the usual ones. */
export const createVpartEngine = (tuning?: Partial<Tuning>): Engine =>
  vpartEngine({ ...DEFAULT_TUNING, ...tuning })

/** The V-Part engine. */
export const vpart = createVpartEngine()
