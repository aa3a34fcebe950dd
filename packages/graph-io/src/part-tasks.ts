// The entry that threads load for attributes and parts, which most imports do without.

export { attachAttributes } from './attributes/attach.js'
export { findListed } from './select/look-up.js'
export { takePart } from './select/part-task.js'
