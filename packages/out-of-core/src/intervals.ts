// What the engines that sweep over intervals build on. It is apart so that others need not load it.

// An engine from its design.

export type { IntervalDesign } from './design.js'
export { createIntervalEngine, type Launch } from './interval-engine.js'
export { intervalTasks } from './interval-task.js'
export type { Plan, Resumption } from './plan.js'

// Shards on disk, and a sweep over them.

export { VERTEX_LOAD } from './shards/intervals.js'
export type { Block, Shards } from './shards/shards.js'
export type { OutEdgeWriter } from './shards/tile-writer.js'
export { inBatches, tasksFor } from './sweep/batches.js'
export { type IntervalTuning, runTasks, type SweepContext, type Task } from './sweep/context.js'
export { type Extent, lowerBound, Subgraph } from './sweep/subgraph.js'
export type { Demand, EdgeNeeds, IntervalProgram, Sweep, Workload } from './sweep/sweep.js'

// For an engine that lets update programs change the graph.

export type { FixedValues } from './updates/edge-columns.js'
export type { Topology } from './updates/topology.js'
export { type Updater, updateDemand } from './updates/updater.js'
