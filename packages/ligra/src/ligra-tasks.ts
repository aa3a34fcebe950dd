// The entry that threads load.

export { load } from './loading/load.js'
export { run } from './running/run.js'
