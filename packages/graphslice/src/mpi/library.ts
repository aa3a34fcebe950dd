// The few calls that we make to an MPI library.

import { ResourceError } from '@graphmill/runtime'
import type { Family, Launcher } from '@graphmill/runtime/internal'
import { abiOf } from './abi.js'
import { candidateLibraries } from './locate.js'

const PACKAGES: Record<Family, string> = { 'Open MPI': 'openmpi-bin', MPICH: 'mpich' }
const RTLD_LAZY = 1
/** More than any library's MPI_MAX_LIBRARY_VERSION_STRING, and than its MPI_Status. */
const [VERSION_BYTES, STATUS_BYTES] = [2 ** 14, 64]

/**
 * Before 4.2, MPICH over UCX hangs if a rank that is not yet finalizing answers one that is. So after
 * the last exchange, each gives the others time to leave it.
 */
const QUIET_MS = 250

/** Eight bytes, which hold a request of any ABI. */
export type Request = Uint8Array

export interface Mpi {
  mpiRank: number
  /** The processes of the job. */
  size: number
  /** The bytes must stay in place until the request is done. */
  send(bytes: Uint8Array, peer: number, request: Request): void
  receive(bytes: Uint8Array, peer: number, request: Request): void
  isDone(request: Request): boolean
  /** Right after an exchange of all ranks. */
  finalize(): void
  abort(code: number): void
}

async function loadKoffi() {
  try {
    return (await import('koffi')).default
  } catch (cause) {
    throw new ResourceError(
      'MPI needs the optional package koffi, which did not load. Install it with `npm install koffi`.',
      { cause },
    )
  }
}

async function loadLibrary(launcher: Launcher, named: string | undefined) {
  const koffi = await loadKoffi()
  let firstCause: unknown
  for (const name of named ? [named] : candidateLibraries(launcher.family)) {
    try {
      // Open MPI's plug-ins look for its symbols among the global ones.
      return { name, library: koffi.load(name, { global: true }) }
    } catch (cause) {
      firstCause ??= cause
    }
  }
  const packages = launcher.family
    ? PACKAGES[launcher.family]
    : Object.values(PACKAGES).join(' or ')
  throw new ResourceError(
    `No MPI library could be loaded (${Object(firstCause).message}). Install one on every host (Debian: ${packages}), or set GRAPHMILL_MPI_LIBRARY to its path.`,
  )
}

/** Initialises MPI, which a process can do once. */
export async function startMpi(launcher: Launcher, named: string | undefined): Promise<Mpi> {
  // UCX tries out its memory hooks by moving the heap's end, which corrupts it if a V8 thread does too.
  process.env.UCX_MEM_EVENTS ??= 'no'
  const { name, library } = await loadLibrary(launcher, named)
  function bind(symbol: string, ...types: string[]) {
    let call: (...values: unknown[]) => number
    try {
      call = library.func(symbol, 'int', types)
    } catch (cause) {
      throw new ResourceError(
        `${name} is no MPI library: it has no ${symbol}. Correct GRAPHMILL_MPI_LIBRARY.`,
        { cause },
      )
    }
    return (...values: unknown[]) => {
      const code = call(...values)
      if (code !== 0) throw new ResourceError(`${symbol} failed with MPI's error ${code}.`)
    }
  }

  const number = new Int32Array(new SharedArrayBuffer(4))
  const version = Buffer.alloc(VERSION_BYTES)
  bind('MPI_Get_library_version', 'void *', 'void *')(version, number)
  const family: Family = version.includes('Open MPI') ? 'Open MPI' : 'MPICH'
  const mismatch = (problem: string) =>
    new ResourceError(
      `${problem}, but the library ${name} is ${family}'s. Use the launcher that came with it, or set GRAPHMILL_MPI_LIBRARY to the launcher's own library.`,
    )
  if (launcher.family && launcher.family !== family)
    throw mismatch(`The job was started by ${launcher.family}'s launcher`)

  // koffi closes the library when Node exits, while code that Open MPI 5 has left behind still runs.
  // So it is opened once more, for good.
  library.func('dlopen', 'void *', ['str', 'int'])(name, RTLD_LAZY)

  const { handle, world, byte, threadFunneled } = abiOf(library, name)
  bind('MPI_Init_thread', 'void *', 'void *', 'int', 'void *')(null, null, threadFunneled, number)
  const [mpiRank, size] = ['MPI_Comm_rank', 'MPI_Comm_size'].map((symbol) => {
    bind(symbol, handle, 'void *')(world, number)
    return number[0]
  })
  // Each rank would otherwise do the whole job alone, and all would write the same file.
  if (launcher.ranks !== undefined && launcher.ranks !== size)
    throw mismatch(`The launcher started ${launcher.ranks} ranks and MPI sees ${size}`)

  const [send, receive] = ['MPI_Isend', 'MPI_Irecv'].map((symbol): Mpi['send'] => {
    const call = bind(symbol, 'void *', 'int', handle, 'int', 'int', handle, 'void *')
    return (bytes, peer, request) => call(bytes, bytes.length, byte, peer, 0, world, request)
  })
  const test = bind('MPI_Test', 'void *', 'void *', 'void *')
  const status = new Uint8Array(new SharedArrayBuffer(STATUS_BYTES))
  const finalize = bind('MPI_Finalize')
  const abort = bind('MPI_Abort', handle, 'int')
  return {
    mpiRank,
    size,
    send,
    receive,
    isDone(request) {
      test(request, number, status)
      return number[0] !== 0
    },
    finalize() {
      if (/MPICH Version:\s+(3|4\.[01])\b/.test(version.toString()))
        Atomics.wait(number, 0, number[0], QUIET_MS)
      finalize()
    },
    abort: (code) => abort(world, code),
  }
}
