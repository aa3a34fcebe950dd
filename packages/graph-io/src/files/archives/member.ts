import { InputError } from '@graphmill/runtime'
import { KIB, printable } from '@graphmill/runtime/internal'
import { type Input, readInto } from '../input.js'
import type { SequentialWriter } from '../sequential-writer.js'

/** Their list is kept in memory. */
const MAX_MEMBERS = 20_000
const MAX_NAME_CHARACTERS = 4_000_000
const MAX_DEPTH = 32
const COPY_BYTES = 256 * KIB

/** A file in an archive. */
export interface Member {
  /** As the archive spells it. It is never a path on disk. */
  name: string
  plainBytes: number
  packedBytes: number
  /** `name` is what messages call the member. */
  extract(name: string, writer: SequentialWriter): Promise<void>
}

/** By their names, with `/` between folders. Of two with one name the later counts, as in unpacking. */
export async function indexMembers(
  archive: Input,
  members: Iterable<Member> | AsyncIterable<Member>,
): Promise<Map<string, Member>> {
  const index = new Map<string, Member>()
  let characters = 0
  for await (const member of members) {
    const steps = member.name.split(/[/\\]/).filter((step) => step !== '' && step !== '.')
    const name = steps.map((step) => (step === '..' ? '%2E%2E' : printable(step))).join('/')
    if (steps.length > MAX_DEPTH)
      throw new InputError(`${archive.name}: its folders are nested more than ${MAX_DEPTH} deep.`)
    index.set(name || 'unnamed', member)
    // Each folder on the way is listed under its whole name too.
    characters += name.length * Math.ceil(steps.length / 4)
    if (index.size > MAX_MEMBERS || characters > MAX_NAME_CHARACTERS)
      throw new InputError(
        `${archive.name}: the archive has too many files, or too long names, to be listed. Unpack it first.`,
      )
  }
  return index
}

/** `onWritten` is told of each chunk. */
export async function copyStored(
  stored: Input,
  writer: SequentialWriter,
  onWritten?: (chunk: Buffer) => void,
): Promise<void> {
  const buffer = Buffer.allocUnsafe(Math.min(COPY_BYTES, stored.end - stored.start))
  for (let at = stored.start; at < stored.end; at += COPY_BYTES) {
    const chunk = buffer.subarray(0, stored.end - at)
    readInto(stored, chunk, at)
    writer.done += chunk.length
    await writer.write(chunk)
    onWritten?.(chunk)
  }
}

export const unreadableMember = (name: string, what: string) =>
  new InputError(`${name}: this file is ${what}. Unpack the archive first.`)
