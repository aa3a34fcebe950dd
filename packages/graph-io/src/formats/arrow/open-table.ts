import type { File } from '@graphmill/runtime/internal'
import type { Block } from '../../columnar/codec.js'
import { DIRECTED_KEY, type OpenTable, type RowGroup } from '../../columnar/table.js'
import { damaged, sizeUpTo, unreadable } from '../../columnar/undecodable.js'
import { arrayRoom, type StoredArray } from './arrays.js'
import { type BatchChunk, CURSORS_ROOM } from './batch-cursor.js'
import { addToDictionary, dictionaryRoom, type StoredDictionary } from './dictionary.js'
import { type FlatTable, malformedMetadata } from './flatbuffer.js'
import { DICTIONARY_BATCH, type Message, openMessages, V5 } from './messages.js'
import { isList, type Leaf, leavesOf, metadataOf, type Node } from './schema.js'

const CODECS = ['lz4-frame', 'zstd'] as const
const MOST_ROWS = 2 ** 48
const PREFIX = new BigInt64Array(1)
/** In place of a compressed buffer's size. */
const IS_STORED = -1
const DATA_BUFFERS: Partial<Record<Node['kind'], number>> = {
  fixed: 1,
  bits: 1,
  list: 1,
  offsets: 2,
  views: 1,
}

/** Finds an array in a batch. `path` ends with its node, after those of the structs around it. */
function arrayIn(batch: FlatTable, message: Message, path: Node[], file: File): StoredArray {
  const [nodes, places, furtherCounts] = [
    batch.structs(1, 2),
    batch.structs(2, 2),
    batch.structs(4, 1),
  ]
  const compression = batch.table(3)
  function blockAt(index: number): Block {
    const bodyBytes = message.end - message.bodyStart
    const offset = sizeUpTo(bodyBytes, places.at(index, 0), 'the place of a buffer')
    const bytes = sizeUpTo(bodyBytes - offset, places.at(index, 1), 'the size of a buffer')
    const position = message.bodyStart + offset
    if (!compression || bytes === 0)
      return { codec: 'none', position, storedBytes: bytes, size: bytes }
    const codec = CODECS[compression.integer(0, 1)]
    if (!codec) throw unreadable('is compressed with a codec that graphmill does not know')
    const storedBytes = sizeUpTo(bytes, bytes - 8, 'the size of a buffer')
    file.read(PREFIX, position)
    const isStored = Number(PREFIX[0]) === IS_STORED
    const size = isStored ? storedBytes : sizeUpTo(2 ** 48, PREFIX[0], 'the size of a buffer')
    return { codec: isStored ? 'none' : codec, position: position + 8, storedBytes, size }
  }
  const furtherOf = (views: number) =>
    sizeUpTo(places.length, furtherCounts.at(views, 0), 'the number of buffers')
  function firstBufferOf({ buffer, viewsBefore, unionsBefore }: Node): number {
    // Unions used to have a validity buffer.
    let first = buffer + (message.version < V5 ? unionsBefore : 0)
    for (let views = 0; views < viewsBefore; views++) first += furtherOf(views)
    return first
  }
  const node = path[path.length - 1]
  const { kind, width } = node
  const first = firstBufferOf(node) + 1
  const count = (DATA_BUFFERS[kind] ?? 0) + (kind === 'views' ? furtherOf(node.viewsBefore) : 0)
  return {
    kind,
    width,
    length: sizeUpTo(MOST_ROWS, nodes.at(node.index, 0), 'the length of an array'),
    validities: path
      .filter((each) => each.kind !== 'null' && nodes.at(each.index, 1) !== 0)
      .map((each) => blockAt(firstBufferOf(each))),
    buffers: Array.from({ length: count }, (_, i) => blockAt(first + i)),
  }
}

/** The messages of one dictionary, which are looked into only if a column that is read needs them. */
interface DictionaryMessages {
  unread: Message[]
  stored: StoredDictionary
}

function readDictionary(
  { unread, stored }: DictionaryMessages,
  { shape }: NonNullable<Leaf['dictionary']>,
  file: File,
) {
  const node = { ...shape, index: 0, buffer: 0, viewsBefore: 0, unionsBefore: 0 }
  for (; unread.length > 0; unread.shift()) {
    const batch = unread[0].header.table(1)
    if (!batch) throw malformedMetadata()
    addToDictionary(stored, arrayIn(batch, unread[0], [node], file), file)
  }
  return stored
}

function groupOf(
  message: Message,
  leaves: Leaf[],
  dictionaries: Map<number, DictionaryMessages>,
  file: File,
): RowGroup<BatchChunk> {
  const rows = sizeUpTo(MOST_ROWS, message.header.integer(0, 8), 'its number of rows')
  return {
    rows,
    chunk(column) {
      const { path, obstacle, dictionary: encoding } = leaves[column]
      if (obstacle) throw unreadable(obstacle)
      const elements = path.findIndex(isList) + 1
      const values = arrayIn(message.header, message, path.slice(elements), file)
      const list =
        elements > 0 ? arrayIn(message.header, message, path.slice(0, elements), file) : undefined
      if ((list ?? values).length !== rows) throw damaged('its values do not match the rows')
      const dictionary =
        encoding && readDictionary(dictionaries.get(encoding.id) ?? noDictionary(), encoding, file)
      const room = CURSORS_ROOM + arrayRoom(values, file) + (list ? arrayRoom(list, file) : 0)
      if (!dictionary) return { values, list, room }
      dictionary.batchRoom = Math.max(dictionary.batchRoom, room)
      return { values, list, dictionary, room: dictionaryRoom(dictionary) }
    },
  }
}

const noDictionary = (): DictionaryMessages => ({
  unread: [],
  stored: { arrays: [], length: 0, bytes: 0, arrayRoom: 0, batchRoom: 0 },
})

export const openTable: OpenTable<BatchChunk> = (input, file, { warn }) => {
  const { schema, batches, isOpenEnded } = openMessages(input, file)
  const leaves = leavesOf(schema)
  if (isOpenEnded)
    warn(`${input.name} lacks the mark that ends an Arrow stream. Check that it is whole.`)
  return {
    columns: leaves.map(({ name, type, isList }) => ({ name, type, isList })),
    directed: metadataOf(schema, 2, DIRECTED_KEY),
    chunkBytes: 1792,
    *groups() {
      const dictionaries = new Map<number, DictionaryMessages>()
      for (const message of batches()) {
        if (message.type === DICTIONARY_BATCH) {
          const id = message.header.integer(0, 8)
          const isDelta = message.header.integer(2, 1) !== 0
          const dictionary = (isDelta && dictionaries.get(id)) || noDictionary()
          dictionary.unread.push(message)
          dictionaries.set(id, dictionary)
          continue
        }
        const group = groupOf(message, leaves, dictionaries, file)
        if (group.rows > 0) yield group
      }
    },
  }
}
