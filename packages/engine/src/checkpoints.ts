// What the engines that write checkpoints share. For engines, not for their users.

export {
  type Checkpoint,
  type CheckpointSite,
  Checkpoints,
  describeJob,
  fileChecksum,
  openCheckpoints,
} from './checkpoints/checkpoints.js'
export {
  type RecordReader,
  type RecordWriter,
  readSealed,
  writeSealed,
} from './checkpoints/sealed-file.js'
