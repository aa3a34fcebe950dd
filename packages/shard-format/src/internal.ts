// For the sibling packages, which are released together. None of it is promised to users.

export { DUPLICATE_RULES, type DuplicateRule } from './build/arcs.js'
export {
  type BuildMemory,
  type BuildOptions,
  type BuildResult,
  type BuildSite,
  buildStore,
} from './build/build-store.js'
export type { GraphSink } from './build/edge-sink.js'
export { MAX_NAMED_BYTES, MAX_NAMED_EDGES } from './build/id-stage.js'
export { poolMemory } from './build/memory-pool.js'
export type { OrderChoice } from './build/vertex-order.js'
export { claimBuildMemory, garbageBytesOf, workspaceBytes } from './build/workspace.js'
export { checkStore, type StoreCheck } from './check.js'
export type { StoreFile } from './files/checked-file.js'
export type { HeldColumns } from './files/held-columns.js'
export {
  type RecordReader,
  type RecordWriter,
  readSealed,
  writeSealed,
} from './files/sealed-file.js'
export {
  ColumnFile,
  DamagedLayoutError,
  type LayoutSite,
  PAGE_BYTES,
  type Placement,
  placePages,
} from './layouts/column-file.js'
export {
  hasLayout,
  layoutDisk,
  layoutPath,
  type OpenLayout,
  openLayout,
  reclaimInStore,
  removeOldest,
  storePathOf,
} from './layouts/layout-cache.js'
export { ListScanner, type StretchVisitor } from './layouts/list-scanner.js'
export { firstWhere, Insertions } from './patch/insertions.js'
export { patchBytes, writePatch } from './patch/patch.js'
export { holdIds, idBytes } from './read/held-ids.js'
export { IdDictionary, SIDE_NAMES } from './read/id-dictionary.js'
export { sealIds } from './read/id-store.js'
export { isStore, openHandle, Store } from './read/store.js'
export { type StoredAdjacency, type StoreHandle, StoreReader } from './read/store-reader.js'
export {
  arcCount,
  type DegreeSummary,
  type EdgeDirection,
  type GraphInfo,
  type IdSide,
} from './schema/graph-info.js'
export { MAX_EDGES, MAX_ID_BYTES, MAX_VERTICES } from './schema/limits.js'
export {
  expectedFiles,
  type FileName,
  FORMAT_VERSION,
  type StoreContents,
} from './schema/manifest.js'
export { type DraftOptions, StoreDraft } from './store-draft.js'
export { addVertices, type NewIds } from './updates/add-vertices.js'
export { type ArcChanges, editArcs, type WeightRule } from './updates/edit-arcs.js'
export { mergePatch } from './updates/merge.js'
