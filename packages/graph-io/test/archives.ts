// Writes small archives, by the formats' specifications.

import { crc32, deflateRawSync } from 'node:zlib'

/** Little-endian fields, each `[bytes, value]`. */
const fields = (...pairs) =>
  Buffer.concat(
    pairs.map(([length, value]) => Buffer.from(Uint32Array.of(value).buffer, 0, length)),
  )

export function zipOf(files, { stored = false } = {}) {
  const [members, entries] = [[], []]
  let at = 0
  for (const [path, content] of Object.entries(files)) {
    const [name, plain] = [Buffer.from(path), Buffer.from(content)]
    const data = stored ? plain : deflateRawSync(plain)
    const sizes = fields([4, crc32(plain)], [4, data.length], [4, plain.length], [4, name.length])
    const shared = Buffer.concat([fields([4, 20], [2, stored ? 0 : 8], [4, 0]), sizes])
    members.push(Buffer.concat([Buffer.from('PK\x03\x04'), shared, name, data]))
    entries.push(Buffer.from('PK\x01\x02\x14\0'), shared, Buffer.alloc(10), fields([4, at]), name)
    at += members.at(-1).length
  }
  const [directory, count] = [Buffer.concat(entries), members.length]
  const end = fields([4, 0], [2, count], [2, count], [4, directory.length], [4, at], [2, 0])
  return Buffer.concat([...members, directory, Buffer.from('PK\x05\x06'), end])
}

export function tarOf(files) {
  const blocks = Object.entries(files).flatMap(([name, content]) => {
    const [header, data] = [Buffer.alloc(512), Buffer.from(content)]
    header.write(name)
    header.write(data.length.toString(8).padStart(11, '0'), 124)
    header.write('        0', 148)
    header.write('ustar\x0000', 257)
    const sum = header.reduce((total, byte) => total + byte)
    header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148)
    return [header, data, Buffer.alloc(-data.length & 511)]
  })
  return Buffer.concat([...blocks, Buffer.alloc(1024)])
}
