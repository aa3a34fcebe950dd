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
export { type DiskRequest, diskTask, graphFor, ValueFile } from './disk/disk-task.js'

// Which edges a layout holds.

export {
  copiesOf,
  edgeScanners,
  layoutEdges,
  listsOf,
  type Orientation,
  orientationOf,
  orientationsOf,
  type Scanner,
} from './disk/orientation.js'

// A portable program's rounds.

export { type PassReport, runRounds } from './disk/rounds.js'
export { COLUMN_BITS, CursorVertex, type VertexCursor } from './disk/vertex-cursor.js'
export { VertexFile, type VertexIo } from './disk/vertex-file.js'
