// The messages of an IPC file or stream: a schema, then dictionaries and batches of rows.

import { type File, MIB } from '@graphmill/runtime/internal'
import { damaged, sizeUpTo, unreadable } from '../../columnar/undecodable.js'
import type { Input } from '../../files/input.js'
import { FlatTable, malformedMetadata } from './flatbuffer.js'

const MAGIC = 'ARROW1'
export const [SCHEMA, DICTIONARY_BATCH, RECORD_BATCH] = [1, 2, 3]
const MOST_METADATA_BYTES = 16 * MIB
const MOST_PADDING_BYTES = 128
const CONTINUATION = -1
/** The numbers of versions count from 0. */
export const [V4, V5] = [3, 4]

export interface Message {
  type: number
  version: number
  header: FlatTable
  bodyStart: number
  end: number
}

export interface Messages {
  schema: FlatTable
  /** Each dictionary comes before the batches that use it. */
  batches(): Iterable<Message>
  /** A stream may end without its mark, and so may one that is cut short. */
  isOpenEnded: boolean
}

const cutShort = () => damaged('it is cut short, or is no Arrow file')
const joined = () =>
  unreadable(
    'is several Arrow files joined into one, or has other data after it. Put them into a folder, and name that',
  )

function read(file: File, start: number, length: number, limit: number): Buffer {
  if (!(start >= 0 && start + length <= limit)) throw cutShort()
  const bytes = Buffer.allocUnsafe(
    sizeUpTo(MOST_METADATA_BYTES, length, 'the size of its metadata'),
  )
  file.read(bytes, start)
  return bytes
}

/** At the mark that ends a stream, returns where the mark ends. */
function messageAt(file: File, position: number, limit: number): Message | number {
  let start = position + 4
  let length = read(file, position, 4, limit).readInt32LE()
  if (length === CONTINUATION) {
    length = read(file, start, 4, limit).readInt32LE()
    start += 4
  }
  if (length === 0) return start
  const message = FlatTable.root(read(file, start, length, limit))
  const [version, header, bodyBytes] = [
    message.integer(0, 2),
    message.table(2),
    message.integer(3, 8),
  ]
  if (!header || bodyBytes < 0) throw malformedMetadata()
  if (version < V4)
    throw unreadable('is from an Arrow older than 0.8. Write it again with a newer one')
  const bodyStart = start + length
  if (bodyStart + bodyBytes > limit) throw cutShort()
  return { type: message.integer(1, 1), version, header, bodyStart, end: bodyStart + bodyBytes }
}

function openFile(file: File, size: number): Messages {
  const tail = read(file, size - 10, 10, size)
  if (tail.toString('latin1', 4) !== MAGIC) throw cutShort()
  const footerStart = size - 10 - tail.readInt32LE()
  const footer = FlatTable.root(read(file, footerStart, tail.readInt32LE(), size))
  const lists = [footer.structs(2, 3), footer.structs(3, 3)]
  let [reach, total] = [0, 0]
  for (const { length, at } of lists) {
    for (let i = 0; i < length; i++) {
      const bytes = at(i, 1, 4) + at(i, 2)
      reach = Math.max(reach, at(i, 0) + bytes)
      total += bytes
    }
  }
  if (total > footerStart) throw malformedMetadata()
  // The last of several files counts from its own start, so its batches end long before its footer.
  // One without batches has only a schema there, which its footer repeats.
  if (footerStart - reach > MOST_PADDING_BYTES + (reach === 0 ? tail.readInt32LE() : 0))
    throw joined()
  const schema = footer.table(1)
  if (!schema) throw malformedMetadata()
  function* batches() {
    for (const [index, { length, at }] of lists.entries()) {
      for (let i = 0; i < length; i++) {
        const message = messageAt(file, at(i, 0), footerStart)
        if (typeof message === 'number' || message.type !== DICTIONARY_BATCH + index)
          throw malformedMetadata()
        yield message
      }
    }
  }
  return { schema, batches, isOpenEnded: false }
}

function openStream(file: File, size: number): Messages {
  const first = messageAt(file, 0, size)
  if (typeof first === 'number' || first.type !== SCHEMA) throw cutShort()
  const start = first.end
  /** Returns whether the mark is missing. */
  function* batches(): Generator<Message, boolean> {
    for (let position = start; position < size; ) {
      const message = messageAt(file, position, size)
      if (message === size) return false
      if (typeof message === 'number' || message.type === SCHEMA) throw joined()
      if (message.type !== DICTIONARY_BATCH && message.type !== RECORD_BATCH)
        throw malformedMetadata()
      yield message
      position = message.end
    }
    return true
  }
  const walk = batches()
  let step = walk.next()
  while (!step.done) step = walk.next()
  return { schema: first.header, batches, isOpenEnded: step.value }
}

export function openMessages({ end }: Input, file: File): Messages {
  const magic = read(file, 0, 6, end).toString('latin1')
  if (magic.startsWith('FEA1'))
    throw unreadable(
      'is in the first version of Feather, which graphmill does not read. Write it again as version 2, or as Parquet',
    )
  return magic === MAGIC ? openFile(file, end) : openStream(file, end)
}
