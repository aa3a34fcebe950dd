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
export { shelfMemory } from './build/shelf.js'
export type { OrderChoice } from './build/vertex-order.js'
export { claimBuildMemory, garbageBytesOf, workspaceBytes } from './build/workspace.js'
export { checkStore, type StoreCheck } from './check.js'
export type { StoreFile } from './checked-file.js'
export {
  arcCount,
  type DegreeSummary,
  type EdgeDirection,
  type GraphInfo,
  type IdSide,
} from './graph-info.js'
export type { HeldColumns } from './held-columns.js'
export { holdIds, idBytes } from './held-ids.js'
export { IdDictionary, SIDE_NAMES } from './id-dictionary.js'
export { sealIds } from './id-store.js'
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
export { MAX_EDGES, MAX_ID_BYTES, MAX_VERTICES } from './limits.js'
export { expectedFiles, type FileName, FORMAT_VERSION, type StoreContents } from './manifest.js'
export { type RecordReader, type RecordWriter, readSealed, writeSealed } from './sealed-file.js'
export { isStore, openHandle, Store } from './store.js'
export { type DraftOptions, StoreDraft } from './store-draft.js'
export { type StoredAdjacency, type StoreHandle, StoreReader } from './store-reader.js'
export { addVertices, type NewIds } from './updates/add-vertices.js'
export { type ArcChanges, editArcs, type WeightRule } from './updates/edit-arcs.js'
export { firstWhere, Insertions } from './updates/insertions.js'
export { mergePatch } from './updates/merge.js'
export { patchBytes, writePatch } from './updates/patch.js'
