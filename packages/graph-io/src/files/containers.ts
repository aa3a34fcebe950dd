// Recognises packed files by their magic numbers.

import { InputError, UsageError } from '@graphmill/runtime'
import { shellWord } from '@graphmill/runtime/internal'
import { extensionOf, type Input, readHead, withoutCompressionSuffix } from './input.js'

export type Compression = 'gzip' | 'bzip2' | 'xz' | 'zstd'
export type ArchiveKind = 'zip' | 'tar'

export const TAR_BLOCK_BYTES = 512
export const SPREADSHEET = 'this is a spreadsheet. Save the sheet as CSV.'
const ARCHIVE_EXTENSION = /^(zip|tar|tgz|tbz2?|txz|tzst)$/

const has = (head: Buffer, magic: string, at = 0) =>
  head.toString('latin1', at, at + magic.length) === magic

export const hasArchiveSuffix = (name: string) => ARCHIVE_EXTENSION.test(extensionOf(name))
export const hasPackedSuffix = (name: string) =>
  hasArchiveSuffix(name) || withoutCompressionSuffix(name) !== name

/** Refuses the kinds that we do not read, and says how to unpack them. */
export function containerOf(input: Input): Compression | ArchiveKind | undefined {
  const head = readHead(input, TAR_BLOCK_BYTES)
  // A tar archive starts with a member's name, which might look like any magic number.
  if (isTarHeader(head) || has(head, 'ustar\0', 257) || has(head, 'ustar  \0', 257)) return 'tar'
  if (has(head, '\x1f\x8b')) return 'gzip'
  if (has(head, 'BZh') && (has(head, '1AY&SY', 4) || has(head, '\x17rE8P\x90', 4))) return 'bzip2'
  if (has(head, '\xfd7zXZ\0')) return 'xz'
  if (has(head, '\x28\xb5\x2f\xfd') || (head[0] >> 4 === 5 && has(head, '*M\x18', 1))) return 'zstd'
  const refusal = refusalOf(head, input.name)
  if (refusal) throw new InputError(`${input.name}: ${refusal}`)
  return ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'].some((magic) => has(head, magic))
    ? 'zip'
    : undefined
}

function refusalOf(head: Buffer, name: string): string | undefined {
  if (has(head, 'PK\x03\x04') && /\.(xlsx|ods)$/i.test(name)) return SPREADSHEET
  if (has(head, '\xd0\xcf\x11\xe0')) return 'this is an Excel workbook. Save the sheet as CSV.'
  const kinds = [
    ['7z\xbc\xaf\x27\x1c', 'a 7z archive', '7z x'],
    ['Rar!\x1a\x07', 'a RAR archive', 'unrar x'],
    ['\x04\x22\x4d\x18', 'compressed with lz4', 'lz4 -d'],
    ['\x1f\x9d', 'compressed with Unix compress', 'uncompress'],
  ]
  const [, kind, command] = kinds.find(([magic]) => has(head, magic)) ?? []
  const file = name === 'standard input' ? 'FILE' : shellWord(name)
  return kind && `this is ${kind}. Unpack it with: ${command} ${file}`
}

/** By its checksum, since the oldest kind has no magic number. The field itself counts as spaces. */
export function isTarHeader(block: Buffer): boolean {
  const stated = /^ *([0-7]+)[ \0]/.exec(block.toString('latin1', 148, 156))
  if (!stated || block.length < TAR_BLOCK_BYTES || !block.includes(0)) return false
  const sum = block.reduce((total, byte, i) => total + (i >= 148 && i < 156 ? 0x20 : byte), 0)
  return sum === Number.parseInt(stated[1], 8)
}

export const damaged = (name: string, kind: Compression | ArchiveKind, cause: string) =>
  new InputError(
    `${name}: the ${kind} data is cut short or damaged (${cause}). Fetch the file again.`,
  )

/** A name that promises another container than gzip must not be given to a plain file. */
export function refusePackedOutput(path: string): void {
  const suffix = /\.(bz2|bzip2|xz|zstd?|lz4|zip|7z|rar|tar|tgz|tbz2?|txz|tzst)(\.\w+)?$/i.exec(path)
  if (!suffix || (suffix[2] && withoutCompressionSuffix(path) === path)) return
  throw new UsageError(
    `Cannot write ${path}: the only compression that graphmill writes is gzip. Leave out ${suffix[0]}, or put .gz in its place.`,
  )
}
