// What the engines that work from disk share. For engines, not for their users.

export {
  createDiskEngine,
  type DiskOutcome,
  type DiskPlan,
  type DiskRun,
  type DiskSettings,
  heldBytes,
  MAX_PARTITIONS,
  type OpenFile,
} from './disk/disk-engine.js'
export { finishPortable, type ValueSource } from './disk/results.js'
