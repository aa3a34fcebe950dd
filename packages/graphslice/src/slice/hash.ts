import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { blameProgram, type Imported, importModule } from '@graphmill/engine/internal'
import { InputError, ProgramError } from '@graphmill/runtime'
import { mix32, option, quoted, say } from '@graphmill/runtime/internal'
import { Insertions } from '@graphmill/shard-format/internal'

/** Returns a whole number, 0 or more. The vertex goes to that worker, modulo their number. */
export type Hash = (rank: number, workers: number, vertices: number) => number

export type Owners = (workers: number, vertices: number) => (rank: number) => number

export function importHash(url: string, compiled?: Imported['compiled']): Promise<Imported> {
  if (compiled || existsSync(new URL(url))) return importModule(url, compiled)
  throw new InputError(
    say`Cannot read ${fileURLToPath(url)}: there is no such file. Check the path given to ${option('hash')}.`,
  )
}

/** New vertices move the ranks after them, so the others are hashed by the ranks that they had. */
export function keepingOwners(
  ownerOf: ReturnType<Owners>,
  vertices: number,
  newRanks: Uint32Array | undefined,
): ReturnType<Owners> {
  if (!newRanks?.length) return ownerOf
  const ranking = new Insertions(newRanks, vertices - newRanks.length)
  return (rank) => ownerOf(ranking.has(rank) ? rank : ranking.oldOf(rank))
}

/** From the URL of a user's module, or else the default. */
export async function loadOwners(url?: string, compiled?: Imported['compiled']): Promise<Owners> {
  if (url === undefined)
    return (workers) => (rank) => ((mix32(rank) >>> 8) * workers * 2 ** -24) | 0
  const { hash } = (await importHash(url, compiled)).exports
  if (typeof hash !== 'function')
    throw blameProgram(
      new ProgramError(
        'it exports no hash. Write: export const hash = (rank, workers, vertices) => ...',
      ),
      url,
    )
  return (workers, vertices) => (rank) => {
    try {
      const value = hash(rank, workers, vertices)
      if (Number.isSafeInteger(value) && value >= 0) return value % workers
      throw new ProgramError(
        `hash must return a whole number, 0 or more, not ${quoted(String(value))}.`,
      )
    } catch (error) {
      throw blameProgram(error, url)
    }
  }
}
