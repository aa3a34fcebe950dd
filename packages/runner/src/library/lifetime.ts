// What a graph holds is freed when its last user is closed or collected.

import type { Release } from '../job/ref-counted.js'

// Nobody is left to hear of a failure.
const collected = new FinalizationRegistry<Release>((release) => release().catch(() => {}))

/** `release` must not refer to the holder. */
export function releaseWhenCollected(holder: object, release: Release): Release {
  collected.register(holder, release, release)
  return () => {
    collected.unregister(release)
    return release()
  }
}
