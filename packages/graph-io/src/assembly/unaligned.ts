/** The loops' JavaScript form is right only if it is told of each access that may be unaligned. @inline */
export function loadUnaligned<T>(at: u32): T {
  return load<T>(at, 0, 1)
}

/** Likewise. @inline */
export function storeUnaligned<T>(at: u32, value: T): void {
  store<T>(at, value, 0, 1)
}
