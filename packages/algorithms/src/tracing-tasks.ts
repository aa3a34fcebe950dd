// The entry that threads load.

export { chooseParents } from './tracing/parents.js'
export { findPaths } from './tracing/yen.js'
