// Compresses a block of edge values. A shard is sorted by source, and a vertex tends to write one
// value on all its edges, so values repeat: a bitmap says which differ from the one before, and only
// those follow it. It allocates nothing, which a general compressor cannot promise.

/** Returns the packed length, or 0 if packing gains nothing. */
export function packBlock(plain: Uint8Array, width: number, into: Uint8Array): number {
  const count = plain.length / width
  let length = Math.ceil(count / 8)
  into.fill(0, 0, length)
  for (let value = 0; value < count; value++) {
    const at = value * width
    let differences = 0
    for (let byte = at; byte < at + width; byte++)
      differences |= plain[byte] ^ (value === 0 ? 0 : plain[byte - width])
    if (differences === 0) continue
    if (length + width >= plain.length) return 0
    into[value >>> 3] |= 1 << (value & 7)
    for (let byte = at; byte < at + width; byte++) into[length++] = plain[byte]
  }
  return length < plain.length ? length : 0
}

export function unpackBlock(packed: Uint8Array, width: number, into: Uint8Array): void {
  const count = into.length / width
  let next = Math.ceil(count / 8)
  for (let value = 0; value < count; value++) {
    const differs = (packed[value >>> 3] & (1 << (value & 7))) !== 0
    for (let byte = value * width, end = byte + width; byte < end; byte++)
      into[byte] = differs ? packed[next++] : value === 0 ? 0 : into[byte - width]
  }
}
