// The peers that are Python packages.

import { InputError } from '@graphmill/runtime'
import type { Lab } from '../lab.js'

export type PythonPeer = 'igraph' | 'NetworKit'

const PYTHONS = ['python3', '/usr/bin/python3']

/** A Python that has the package, if there is one. The user's own Python must at least start. */
export async function pythonWith(lab: Lab, peer: PythonPeer): Promise<string | undefined> {
  const { python: given } = lab.options
  if (given !== undefined) await lab.execute([given, '-c', ''])
  for (const python of given === undefined ? PYTHONS : [given]) {
    try {
      await lab.execute([python, '-c', `import ${peer.toLowerCase()}`])
      return lab.peer(peer, python)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
    }
  }
  return lab.peer<string>(peer, undefined)
}
