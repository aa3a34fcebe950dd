// The entry that threads load.

import { intervalTasks } from '@graphmill/out-of-core/internal/intervals'
import { PSW } from './design.js'
import { type Evolution, EvolvingGraph } from './evolving/evolving-graph.js'

export const { buildShards, run } = intervalTasks(
  PSW,
  (updater, { evolution, spareBytes }) =>
    new EvolvingGraph(updater, evolution as Evolution, spareBytes),
)
