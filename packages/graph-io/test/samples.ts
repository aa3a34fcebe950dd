// Each format's folder has a samples.json: small files that were written from its description, or by
// another library, with the graph that each holds as `read` spells it.

import { readFileSync } from 'node:fs'
import { FORMATS } from '@graphmill/graph-io/internal'

const floatBits = (value) => new Uint32Array(Float32Array.of(value).buffer)[0]

/** A file is text, `{ base64 }`, or `{ words }` of 32 bits, among which a fraction is an f32. */
function contentOf(file) {
  if (file.base64) return Buffer.from(file.base64, 'base64')
  if (!file.words) return file
  const words = file.words.map((word) => (Number.isInteger(word) ? word : floatBits(word)))
  return Buffer.from(Uint32Array.from(words).buffer)
}

export const SAMPLES = FORMATS.flatMap(({ name: format }) => {
  const path = new URL(`../src/formats/${format}/samples.json`, import.meta.url)
  return JSON.parse(readFileSync(path, 'utf8')).map(({ files, ...sample }) => {
    const contents = Object.entries(files).map(([name, file]) => [name, contentOf(file)])
    return { ...sample, format, files: Object.fromEntries(contents) }
  })
})
