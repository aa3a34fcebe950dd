import { affordableThreads } from './budget.js'
import { availableCores } from './container.js'
import { threadsWithinFileLimit } from './process-limits.js'

/** The cores available, or fewer if memory or open files are short. */
export const defaultThreads = (memoryBytes: number) =>
  affordableThreads(Math.min(availableCores(), threadsWithinFileLimit()), memoryBytes)
