import { File, isFile } from '@graphmill/runtime/internal'
import { containerOf } from '../containers.js'
import { THREAD_BYTES } from './budget.js'
import { type Codec, PackedFile } from './codec.js'

export const CODECS = {
  bzip2: async () => (await import('./bzip2.js')).bzip2,
  xz: async () => (await import('./xz.js')).xz,
  zstd: async () => {
    const { zstd, ready } = await import('./zstd.js')
    await ready
    return zstd
  },
} satisfies Record<string, () => Promise<Codec>>

/** What a decoder would take for a file, as far as its headers tell. It loads the decoder, so it is for refusals. */
export async function decodingBytes(path: string): Promise<number> {
  try {
    const end = isFile(path) ? File.with(path, 'read', (file) => file.size()) : 0
    const kind = end > 0 && containerOf({ name: path, path, start: 0, end })
    if (!kind || !(kind in CODECS)) return 0
    const codec = await CODECS[kind as keyof typeof CODECS]()
    return THREAD_BYTES + File.with(path, 'read', (file) => codec.windowBytes(new PackedFile(file)))
  } catch {
    // Reading it will say what is wrong.
    return 0
  }
}
