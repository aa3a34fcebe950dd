// What the engines that sweep over intervals share. For engines, not for their users.

export type { FixedFrame } from './intervals/edge-columns.js'
export type { Extent } from './intervals/frame.js'
export { Frame, lowerBound, type Span } from './intervals/frame.js'
export type { Launch } from './intervals/interval-engine.js'
export {
  createIntervalEngine,
  type IntervalEngineSpec,
} from './intervals/interval-engine.js'
export type { IntervalRequest } from './intervals/interval-task.js'
export { type BuiltIn, type IntervalTask, intervalTask } from './intervals/interval-task.js'
export type { Plan } from './intervals/plan.js'
export {
  type EdgeNeeds,
  type IntervalProgram,
  type IntervalTuning,
  runTasks,
  type Sweep,
  type SweepContext,
  type Task,
  type Workload,
} from './intervals/sweep.js'
export type { MakeTopology, Topology } from './intervals/topology.js'
export type { Updater } from './intervals/updater.js'
export type { AnyUpdateProgram } from './programs/update-program.js'
export { fieldsOf } from './programs/update-shape.js'
