/** For what is never a reason to fail, such as tidying up, or reading what only Linux has. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}
