// What every disk engine builds on. For the sibling packages: none of it is promised to users.

// The engine, and the task that its threads run.

export { createDiskEngine } from './create-engine.js'
export {
  type DiskOutcome,
  type DiskPlan,
  type DiskRun,
  type DiskSettings,
  peakBytes,
} from './disk/disk-engine.js'
export { type DiskRequest, diskTask, ValueFile } from './disk/disk-task.js'

// Which edges a layout holds.

export { layoutEdges, listsOf } from './disk/orientation.js'

// A portable program's rounds.

export type { ValueSource } from './disk/results.js'
export { RoundCheckpoints, STAMP_BYTES } from './disk/round-checkpoints.js'
export { type RoundPasses, runRounds } from './disk/rounds.js'
export { COLUMN_BITS, CursorVertex, type VertexCursor } from './disk/vertex-cursor.js'
export { vertexLoops } from './disk/vertex-loops.js'
