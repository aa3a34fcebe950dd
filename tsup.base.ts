import type { Options } from 'tsup'

/**
 * Entries that workers load are found beside the entry that names them, so their file names are
 * unique across the workspace. Declarations come from `tsc`, in the `typecheck` task.
 */
export function packageBuild(...entry: string[]): Options {
  return {
    entry,
    format: 'esm',
    target: 'node20',
    removeNodeProtocol: false,
    sourcemap: true,
    clean: true,
  }
}
