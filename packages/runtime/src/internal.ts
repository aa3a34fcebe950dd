// For the sibling packages, which are released together. None of it is promised to users.

// Errors, messages and options.

export { messageOf, type PackedError, packError, throwIfAborted, unpackError } from './errors.js'
export {
  asFlag,
  joined,
  type Message,
  type OptionMention,
  type OptionValue,
  option,
  type Spelling,
  say,
  spell,
  warningsAndNotes,
} from './message.js'
export {
  checkNames,
  checkOption,
  type Given,
  gatherOptions,
  numberThat,
  type OptionSpec,
  type OptionSpecs,
  type OptionType,
  oneOf,
  PATH,
  picked,
  realNumber,
  type SharedOption,
  SWITCH,
  type Typed,
  wholeNumber,
} from './options.js'
export { didYouMean, nearestName } from './suggest.js'
export { formatBytes, formatCount, plural, printable, quoted, shellWord } from './text.js'

// Threads, and how many there may be.

export { allowance, defaultThreads } from './allowance.js'
export { RunStopped } from './barrier.js'
export { availableCores, containerCores, containerRoom } from './container.js'
export { type Family, type Launcher, launcherOf } from './launcher.js'
export { Mutex } from './mutex.js'
export { fileBeside } from './own-files.js'
export { startWorkersEarly } from './pooled-worker.js'
export { Spinner } from './spinner.js'
export { requireRoomForThreads, startThread } from './start-thread.js'

export { MAX_THREADS } from './team.js'

// Memory, and its budget.

export { addressRoom } from './address-space.js'
export { Arena } from './arena.js'
export { baselineMemory, countLoneWorker, ownProcess, raiseBaseline } from './baseline.js'
export {
  affordableThreads,
  type BytesWith,
  fitTeam,
  requireAll,
  requireMemory,
  requireThreads,
} from './budget.js'
export { limitGarbage } from './garbage.js'
export {
  createHeap,
  type Heap,
  largeBuffer,
  MAX_HEAP_BYTES,
  mayCompile,
  mayReserve,
} from './heap.js'
export { adviseHugePages } from './huge-pages.js'
export {
  availableMemory,
  collectGarbage,
  GIB,
  KIB,
  MIB,
  parseBytes,
} from './memory.js'
export {
  type ArrayType,
  copyBytes,
  fillShared,
  type NumberArray,
  sharedBuffer,
} from './shared-arrays.js'

// Fast loops: compiled ahead, or copied for each program.

export { CompiledLoops } from './loops.js'
export {
  copyOf,
  endRun,
  inSteps,
  keyOf,
  LONG_RUN_SECONDS,
  neverInlined,
  prime,
  type RangeLoop,
  specialise,
} from './specialise.js'

// Files, and cleaning up after them.

export { attempt } from './attempt.js'
export { areOnOneDisk, freeBytesIn } from './disk-space.js'
export {
  File,
  fileError,
  isFile,
  isFolder,
  linkStatOf,
  statOf,
  systemCodeOf,
  withFileErrors,
} from './file.js'
export { hold, letGo } from './leftovers.js'
export { isAbandoned, ownerOf, reclaim } from './owner.js'
export { createReadQueue, ReadBatch, type ReadQueue, servingReads } from './read-ahead.js'
export { Spool } from './spool.js'
export {
  discardTree,
  removeTree,
  renameDurably,
  ScratchFolder,
  StagedFile,
  syncFolder,
  syncInBackground,
  temporarySibling,
} from './staging.js'
export {
  leadsToFile,
  meansReaderLeft,
  ReaderLeft,
  requireFolderName,
  STANDARD_OUTPUT,
  send,
  sendFromTask,
  writeWhole,
} from './standard-output.js'

// Signals, for commands.

export { endOnSignals, noticeSignals, noticeSignalsAt, watchedQueue } from './signals.js'
export { expectUsersCode, watchIfLarge } from './watching.js'

// Progress and chance.

export { Pacer } from './pacer.js'
export {
  median,
  type Reporter,
  roundForecaster,
  stopwatch,
  throttled,
  withTimeLeft,
} from './progress.js'
export { mix32, Random, randomTag } from './random.js'
