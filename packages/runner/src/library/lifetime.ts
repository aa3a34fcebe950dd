// What a graph holds is freed when its last user is closed, collected, or left behind at exit.

import { ScratchFolder } from '@graphmill/runtime/internal'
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

const folders = new Set<ScratchFolder>()
const removeAll = () => {
  for (const folder of folders) folder.remove()
}

/** A scratch folder that does not outlive the process. */
export function temporaryFolder(parent: string | undefined) {
  const folder = new ScratchFolder(parent)
  if (folders.size === 0) process.on('exit', removeAll)
  folders.add(folder)
  return {
    path: folder.path,
    remove(): void {
      folder.remove()
      folders.delete(folder)
      if (folders.size === 0) process.off('exit', removeAll)
    },
  }
}
