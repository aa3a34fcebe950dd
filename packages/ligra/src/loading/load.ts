// The task that loads a store's files, plain or under a codec.

import type { Thread } from '@graphmill/runtime'
import type { ArrayType, NumberArray } from '@graphmill/runtime/internal'
import type {
  EdgeDirection,
  FileName,
  StoreFile,
  StoreHandle,
} from '@graphmill/shard-format/internal'
import { StoreReader } from '@graphmill/shard-format/internal'
import { compressLists } from '../codecs/compress.js'
import type { CodedLists } from '../codecs/stored-lists.js'
import { bytesPerWeight, type Wanted } from './files.js'
import { narrowWeights, WEIGHT_TYPES } from './narrow-weights.js'

const OFFSETS_PER_READ = 2 ** 15

export type Loaded = Partial<Record<FileName, NumberArray | CodedLists>>

export interface LoadRequest extends Wanted {
  store: StoreHandle
  held: Loaded
  /** Where in this buffer each file goes. Without it, each gets a buffer of its own. */
  places?: { buffer: SharedArrayBuffer; starts: Partial<Record<FileName, number>> }
}

export const bytesOf = (loaded: NumberArray | CodedLists) =>
  'codec' in loaded ? loaded.bytes.length + loaded.starts.byteLength : loaded.byteLength

/** Returns what was held, with the files. */
export function load(thread: Thread, { store, files, held, coding, places }: LoadRequest): Loaded {
  const reader = new StoreReader(store)
  const total = files.reduce((sum, name) => sum + reader.file(name).bytes, 0)
  const loaded = { ...held }
  let done = 0
  for (const name of files) {
    const file = reader.file(name)
    const [direction, part] = name.split('.') as [EdgeDirection, string]
    const allocate = <T>(Type: ArrayType<T>, length: number) =>
      places
        ? new Type(places.buffer, places.starts[name] ?? 0, length)
        : thread.allocate(Type, length)
    if (part === 'offsets' || part === 'weights')
      thread.beginStep('loading', done, total, file.bytes)
    if (part === 'offsets')
      loaded[name] = narrowOffsets(thread, file, allocate(Uint32Array, file.bytes / 8))
    else if (part === 'weights')
      loaded[name] = narrowWeights(
        thread,
        file,
        allocate(WEIGHT_TYPES[bytesPerWeight(store.graph)], file.bytes / 8),
      )
    else if (coding && part === 'targets')
      loaded[name] = compressLists(
        thread,
        reader,
        direction,
        loaded[`${direction}.offsets`] as Uint32Array,
        coding,
      )
    else {
      const array = allocate(Uint32Array, file.bytes / 4)
      file.readTogether(thread, array, (bytes) => thread.progress('loading', done + bytes, total))
      loaded[name] = array
    }
    done += file.bytes
  }
  return loaded
}

/** The engine has refused any graph whose offsets need their upper halves. */
function narrowOffsets(thread: Thread, file: StoreFile, offsets: Uint32Array): Uint32Array {
  const wide = new Uint32Array(2 * OFFSETS_PER_READ)
  thread.forEachRange(offsets.length, OFFSETS_PER_READ, (start, end) => {
    file.read(wide.subarray(0, 2 * (end - start)), 8 * start)
    for (let i = 0; i < end - start; i++) offsets[start + i] = wide[2 * i]
  })
  return offsets
}
