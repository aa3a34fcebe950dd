export { isStore, Store } from './read/store.js'
export type { StoreReader } from './read/store-reader.js'
export type { GraphInfo } from './schema/graph-info.js'
