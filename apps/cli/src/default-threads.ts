import {
  affordableThreads,
  availableCores,
  threadsWithinFileLimit,
} from '@graphmill/runtime/internal'

/** The cores available, or fewer if memory or open files are short. */
export const defaultThreads = (memoryBytes: number) =>
  affordableThreads(Math.min(availableCores(), threadsWithinFileLimit()), memoryBytes)
