// Where the launcher's own MPI library may be. A host can have several under one file name, and the
// system's search finds only one of them.

import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { Family } from '@graphmill/runtime/internal'

const STANDARD_ABI = ['libmpi_abi.so.1', 'libmpi_abi.1.dylib']
const NAMES: Record<Family, string[]> = {
  'Open MPI': ['libmpi.so.40', 'libmpi.40.dylib'],
  MPICH: ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'],
}
/** The launchers, and the daemons through which they start ranks. */
const LAUNCHER = /^(mpirun|mpiexec|orterun|orted|prte|hydra_pmi_proxy)/

/** The nearest launcher among this process's ancestors, between which a shell or npx may stand. */
function launcherProgram(): string | undefined {
  try {
    for (let pid = process.ppid; pid > 0; ) {
      const program = readlinkSync(`/proc/${pid}/exe`)
      if (LAUNCHER.test(basename(program))) return program
      pid = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'latin1'))?.[1])
    }
  } catch {
    // Only Linux has these files, and it hides those of another user's processes.
  }
  return undefined
}

function foldersBeside(program: string): string[] {
  const [lib, lib64] = ['lib', 'lib64'].map((name) => join(dirname(program), '..', name))
  const byArchitecture = existsSync(lib)
    ? readdirSync(lib).filter((name) => /-linux-/.test(name))
    : []
  return [lib64, lib, ...byArchitecture.map((name) => join(lib, name))]
}

/** The libraries to try in turn: paths beside the launcher, and then names for the system to look for. */
export function candidateLibraries(family: Family | undefined): string[] {
  const all = Object.values(NAMES).flat()
  const names = [...(family ? NAMES[family] : all), ...STANDARD_ABI]
  const program = launcherProgram()
  // Open MPI 5 says where it is, since its launcher may be installed apart from it.
  const told = process.env.OMPI_LIBDIR_LOC
  const folders = [...(told ? [told] : []), ...(program ? foldersBeside(program) : [])]
  const beside = folders.flatMap((folder) => names.map((name) => join(folder, name)))
  // The other family's is tried last, only to say that it is the wrong one.
  return [...new Set([...beside.filter(existsSync), ...names, ...all])]
}
