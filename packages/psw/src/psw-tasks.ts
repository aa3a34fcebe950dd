// The entry that threads load.

import { intervalTask } from '@graphmill/engine/intervals'
import { builtIn } from './built-ins.js'
import { slideWindows } from './sliding-windows.js'

export { buildShards } from '@graphmill/shard-format'
export const run = intervalTask(slideWindows, builtIn)
