// MPI's calls are the same in every library, but its handles and constants come in three kinds.

import { ResourceError } from '@graphmill/runtime'
import type { LibraryHandle } from 'koffi'

export interface Abi {
  /** The C type of a handle. */
  handle: string
  world: unknown
  byte: unknown
  /** Other threads exist, such as V8's, but only one calls MPI. */
  threadFunneled: number
}

const MPICH: Abi = { handle: 'int', world: 0x44000000, byte: 0x4c00010d, threadFunneled: 1 }
/** Version 1 of the ABI that MPI 5.0 specifies. */
const STANDARD: Abi = { handle: 'uintptr_t', world: 0x101, byte: 0x247, threadFunneled: 1024 }

function ifPresent<Found>(lookUp: () => Found): Found | undefined {
  try {
    return lookUp()
  } catch {
    return undefined
  }
}

/** It is asked of the library itself, since a wrong guess is a segmentation fault. */
export function abiOf(library: LibraryHandle, name: string): Abi {
  // A library of MPI 5.0 that has its family's own ABI answers -1.
  const [major, minor] = [Int32Array.of(-1), Int32Array.of(-1)]
  ifPresent(() => library.func('MPI_Abi_get_version', 'int', ['void *', 'void *']))?.(major, minor)
  if (major[0] === 1) return STANDARD
  if (major[0] >= 0 || /libmpi_abi[^/]*$/.test(name))
    throw new ResourceError(
      `${name} does not have version 1 of MPI's standard ABI. Set GRAPHMILL_MPI_LIBRARY to the libmpi that came with it.`,
    )
  // Open MPI's handles are the addresses of its symbols.
  const world = ifPresent(() => library.symbol('ompi_mpi_comm_world'))
  if (!world) return MPICH
  return { handle: 'void *', world, byte: library.symbol('ompi_mpi_byte'), threadFunneled: 1 }
}
