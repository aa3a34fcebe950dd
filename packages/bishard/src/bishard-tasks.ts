// The entry that threads load.

import { intervalTasks } from '@graphmill/out-of-core/internal/intervals'
import { BISHARD } from './design.js'

export const { buildShards, run } = intervalTasks(BISHARD)
