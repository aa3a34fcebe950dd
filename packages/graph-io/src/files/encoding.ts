// Readers see UTF-8 only. Anything else is recognised here and decoded into a scratch copy.

import { UsageError } from '@graphmill/runtime'

/** What a file that is not valid UTF-8 is most likely to be. */
export const LEGACY_ENCODING = 'windows-1252'

export interface Encoding {
  label: string
  /** Length of the byte-order mark. */
  markBytes: number
}

const MARKS: [string, string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
]

const ALIASES: Record<string, string> = {
  'utf-8-sig': 'utf-8',
  utf16: 'utf-16le',
  utf16le: 'utf-16le',
  utf16be: 'utf-16be',
  'latin-1': 'latin1',
  'mac-roman': 'macintosh',
  macroman: 'macintosh',
}

export function canonicalEncoding(label: string): string {
  try {
    return new TextDecoder(ALIASES[label.toLowerCase()] ?? label).encoding
  } catch {
    throw new UsageError(
      `"${label}" is no known encoding. Try utf-8, utf-16le, utf-16be or windows-1252.`,
    )
  }
}

/** By a byte-order mark, by the zero bytes of UTF-16 without one, or by XML's declaration. */
export function markedEncoding(head: Buffer): Encoding | undefined {
  const start = head.toString('hex', 0, 4)
  const [mark, label] = MARKS.find(([mark]) => start.startsWith(mark)) ?? []
  if (mark && label) return { label, markBytes: mark.length / 2 }
  if (!head.includes(0)) return declaredEncoding(head)
  for (const label of ['utf-16le', 'utf-16be']) {
    const text = new TextDecoder(label).decode(head, { stream: true })
    const ascii = text.match(/[\t\n\r -~]/g)?.length ?? 0
    if (ascii >= 3 && ascii > text.length / 5 && !/[^\P{Cc}\t\n\r]/u.test(text)) {
      return { label, markBytes: 0 }
    }
  }
  return undefined
}

/** A declaration that can be read byte by byte is not in UTF-16, whatever it says. */
function declaredEncoding(head: Buffer): Encoding | undefined {
  const name = /^\s*<\?xml\s[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(head.toString('latin1'))?.[1]
  if (!name || /^utf|ascii$/i.test(name)) return undefined
  try {
    return { label: canonicalEncoding(name), markBytes: 0 }
  } catch {
    return undefined
  }
}

/** Good enough to recognise a format by: only ASCII is sure to come out right. */
export function roughText(head: Buffer, encoding?: Encoding): string {
  const bytes = head.subarray(encoding?.markBytes)
  const isWide = /^utf-(16|32)/.test(encoding?.label ?? '')
  return isWide ? bytes.toString('latin1').replaceAll('\0', '') : bytes.toString()
}

export interface StreamDecoder {
  /** Throws on bytes that the encoding does not allow. Call without bytes at the end. */
  decode(bytes?: Buffer): string
}

export function decoderFor(label: string): StreamDecoder {
  if (label.startsWith('utf-32')) return utf32Decoder(label === 'utf-32le')
  const decoder = new TextDecoder(label, { fatal: true })
  // Streaming also avoids a shortcut in Node that mistakes Windows-1252 for Latin-1.
  return { decode: (bytes) => (bytes ? decoder.decode(bytes, { stream: true }) : decoder.decode()) }
}

function utf32Decoder(littleEndian: boolean): StreamDecoder {
  return {
    decode(bytes = Buffer.alloc(0)) {
      let text = ''
      for (let at = 0; at < bytes.length; at += 4) {
        text += String.fromCodePoint(littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at))
      }
      return text
    },
  }
}

const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe1-\xef][\x80-\xbf]{2}|\xf0[\x90-\xbf][\x80-\xbf]{2}/

/** In a single-byte encoding, such byte sequences almost never occur. */
export function hasUtf8Sequence(bytes: Buffer): boolean {
  return UTF8_SEQUENCE.test(bytes.toString('latin1'))
}
