// Recognises packed files by their magic numbers.

import { shellWord } from '@graphmill/runtime/internal'

export const HEAD_BYTES = 512

const has = (head: Buffer, magic: string, at = 0) =>
  head.toString('latin1', at, at + magic.length) === magic

export const isGzip = (head: Buffer) => has(head, '\x1f\x8b')

/** What a file is and how to unpack it, if it is a kind that we do not read. */
export function unsupportedContainer(head: Buffer, name: string): string | undefined {
  const file = shellWord(name)
  if (has(head, 'PK\x03\x04') && /\.(xlsx|ods)$/i.test(name)) {
    return 'this is a spreadsheet. Save the sheet as CSV.'
  }
  if (has(head, '\xd0\xcf\x11\xe0')) return 'this is an Excel workbook. Save the sheet as CSV.'
  const kinds: [boolean, string, string][] = [
    [has(head, 'PK\x03\x04') || has(head, 'PK\x05\x06'), 'a zip archive', 'unzip'],
    [has(head, 'ustar\0', 257) || has(head, 'ustar  \0', 257), 'a tar archive', 'tar -xf'],
    [has(head, '7z\xbc\xaf\x27\x1c'), 'a 7z archive', '7z x'],
    [has(head, 'Rar!\x1a\x07'), 'a RAR archive', 'unrar x'],
    [has(head, 'BZh') && has(head, '1AY&SY', 4), 'compressed with bzip2', 'bzip2 -dk'],
    [has(head, '\xfd7zXZ\0'), 'compressed with xz', 'xz -dk'],
    [has(head, '\x28\xb5\x2f\xfd'), 'compressed with zstd', 'zstd -d'],
    [has(head, '\x04\x22\x4d\x18'), 'compressed with lz4', 'lz4 -d'],
    [has(head, '\x1f\x9d'), 'compressed with Unix compress', 'uncompress'],
  ]
  const [, kind, command] = kinds.find(([matches]) => matches) ?? []
  if (!kind) return undefined
  const isTarball = /\.(tar\.\w+|tbz2?|txz|tzst)$/i.test(name)
  return `this is ${kind}. Unpack it with: ${isTarball ? 'tar -xf' : command} ${file}`
}
