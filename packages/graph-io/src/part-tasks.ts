// The entry that threads load for attributes, parts, new orders and large updates, which most imports do without.

export {
  chooseNumbers,
  rewriteStore,
  writeOverlaid,
  writeReordered,
} from '@graphmill/shard-format/internal'
export { attachAttributes } from './attributes/attach.js'
export { findListed } from './select/look-up.js'
export { takePart } from './select/part-task.js'
