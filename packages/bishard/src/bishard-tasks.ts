// The entry that threads load.

import { intervalTask } from '@graphmill/engine/intervals'
import { builtIn } from './built-ins.js'
import { pipeline } from './pipeline.js'

export { buildShards } from '@graphmill/shard-format'
export const run = intervalTask(pipeline, builtIn)
