// tar: the original kind, ustar, GNU's and pax. Each member is a header block and its data; two
// blocks of zeros end the archive.

import { KIB } from '@graphmill/runtime/internal'
import { TAR_BLOCK_BYTES as BLOCK_BYTES, damaged, isTarHeader } from '../containers.js'
import { type Input, isPaddingFrom, readHead } from '../input.js'
import { copyStored, type Member, unreadableMember } from './member.js'

const MAX_EXTENSION_BYTES = 1024 * KIB
const FILE_TYPES = ['0', '', '7']
const [HARD_LINK, SYMBOLIC_LINK, SPARSE] = ['1', '2', 'S']
/** These say something of the member after them. */
const [PAX, LONG_NAME, LONG_LINK] = ['x', 'L', 'K']

export function* tarMembers(archive: Input): Generator<Member> {
  const broken = (cause: string) => damaged(archive.name, 'tar', cause)
  const earlier = new Map<string, Member>()
  let extended: Record<string, string | undefined> = {}
  for (let at = 0; ; ) {
    const isShort = at + 2 * BLOCK_BYTES > archive.end
    if (isShort && archive.isGrowing) return
    if (isShort || (archive.end % BLOCK_BYTES !== 0 && !archive.isGrowing))
      throw broken('it ends too early, or within a block')
    const header = readHead({ ...archive, start: at }, BLOCK_BYTES)
    if (header.every((byte) => byte === 0)) {
      if (isPaddingFrom(archive, at)) return
      throw broken('other data follows it')
    }
    const type = textIn(header, 156, 1)
    const isExtension = [PAX, LONG_NAME, LONG_LINK].includes(type)
    const size = isExtension ? sizeIn(header) : Number(extended.size ?? sizeIn(header))
    const isSound = isTarHeader(header) && Number.isSafeInteger(size) && size >= 0
    if (!isSound || (isExtension && size > MAX_EXTENSION_BYTES))
      throw broken('a header is malformed')
    const data = { ...archive, start: at + BLOCK_BYTES, end: at + BLOCK_BYTES + size }
    if (data.end > archive.end && !archive.isGrowing) throw broken('it ends too early')
    data.end = Math.min(data.end, archive.end)
    at = data.start + Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES

    if (isExtension) {
      const text = readHead(data, size)
      if (type === PAX) Object.assign(extended, paxRecords(text))
      else extended[type === LONG_NAME ? 'path' : 'linkpath'] = textIn(text, 0, size)
      continue
    }
    const name = extended['GNU.sparse.name'] ?? extended.path ?? nameIn(header)
    const isSparse = type === SPARSE || Object.keys(extended).some((key) => /\.sparse\./.test(key))
    const linked = type === HARD_LINK && earlier.get(extended.linkpath ?? textIn(header, 157, 100))
    extended = {}
    if (linked) yield { ...linked, name }
    else if (isSparse) yield refused(name, 'stored as a sparse file')
    else if (type === HARD_LINK || type === SYMBOLIC_LINK) yield refused(name, 'a link')
    else if (FILE_TYPES.includes(type) && !name.endsWith('/')) {
      const extract: Member['extract'] = (_, writer) => copyStored(data, writer)
      const member = { name, plainBytes: data.end - data.start, packedBytes: size, extract }
      earlier.set(name, member)
      yield member
    }
  }
}

/** The last file of a growing archive, as far as it has arrived. */
export function arrivedMember(archive: Input): Member | undefined {
  let last: Member | undefined
  for (const member of tarMembers(archive)) last = member
  return last
}

/** It is listed all the same, since a part that is passed over would give a smaller graph. */
const refused = (name: string, what: string): Member => ({
  name,
  plainBytes: 1,
  packedBytes: 1,
  extract: (shown) => Promise.reject(unreadableMember(shown, what)),
})

const textIn = (bytes: Buffer, start: number, length: number) =>
  bytes.toString('utf8', start, start + length).split('\0', 1)[0]

function nameIn(header: Buffer): string {
  const prefix = textIn(header, 257, 6) === 'ustar' ? textIn(header, 345, 155) : ''
  return `${prefix && `${prefix}/`}${textIn(header, 0, 100)}`
}

/** In octal digits or, from 8 GiB on, in binary. */
function sizeIn(header: Buffer): number {
  if (header[124] === 0x80) return header.subarray(125, 136).reduce((sum, byte) => 256 * sum + byte)
  return Number(`0o0${textIn(header, 124, 12).trim()}`)
}

/** Each is `LENGTH KEY=VALUE` and a line end, where the length counts all of that. */
function paxRecords(bytes: Buffer): Record<string, string> {
  const records: Record<string, string> = {}
  for (let at = 0, length = 1; at < bytes.length && length > 0; at += length) {
    length = Number.parseInt(bytes.toString('latin1', at, at + 20), 10)
    const record = bytes.toString('utf8', at, at + length)
    const [, key, value] = /^\d+ (path|linkpath|size|GNU\.sparse\.\w+)=(.*)\n$/s.exec(record) ?? []
    if (key) records[key] = value
  }
  return records
}
