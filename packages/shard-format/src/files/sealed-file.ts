// A file of records, each a length and its bytes, that ends with a CRC-32 of all before. The sum
// starts from a label, so a file that belongs elsewhere fails it.

import { crc32 } from 'node:zlib'
import { StoreError, sharedArray } from '@graphmill/runtime'
import {
  type ArrayType,
  File,
  isFile,
  MIB,
  type NumberArray,
  StagedFile,
} from '@graphmill/runtime/internal'

const PIECE_BYTES = MIB

export interface RecordWriter {
  array(array: NumberArray): void
  /** Plain data that JSON can hold. */
  json(value: unknown): void
}

export class RecordReader {
  position = 0

  constructor(
    private readonly file: File,
    private readonly end: number,
    readonly checksum: number,
  ) {}

  get isAtEnd(): boolean {
    return this.position >= this.end
  }

  array<T extends NumberArray>(Type: ArrayType<T>): T {
    return this.into((bytes) => sharedArray(Type, bytes / Type.BYTES_PER_ELEMENT))
  }

  json<T>(): T {
    return JSON.parse(this.into((bytes) => Buffer.alloc(bytes)).toString())
  }

  /** `room` gets the record's length in bytes. */
  into<T extends NumberArray>(room: (bytes: number) => T): T {
    const length = new Float64Array(1)
    this.file.read(length, this.position)
    if (!(length[0] >= 0 && this.position + 8 + length[0] <= this.end))
      throw new StoreError(`${this.file.path} is damaged: a record runs beyond its end.`)
    const array = room(length[0])
    this.file.read(array, this.position + 8)
    this.position += 8 + length[0]
    return array
  }
}

/** It appears whole or not at all. Returns its checksum. */
export function writeSealed(
  path: string,
  label: string,
  fill: (writer: RecordWriter) => void,
  durable = true,
): number {
  const staged = new StagedFile(path, { followsLink: false })
  let position = 0
  let checksum = crc32(label)
  function append({ buffer, byteOffset, byteLength }: ArrayBufferView): void {
    for (let done = 0; done < byteLength; done += PIECE_BYTES) {
      const piece = new Uint8Array(
        buffer,
        byteOffset + done,
        Math.min(PIECE_BYTES, byteLength - done),
      )
      staged.file.write(piece, position)
      checksum = crc32(piece, checksum)
      position += piece.length
    }
  }
  function array(values: NumberArray): void {
    append(Float64Array.of(values.byteLength))
    append(values)
  }
  try {
    fill({ array, json: (value) => array(Buffer.from(JSON.stringify(value))) })
    staged.file.write(Uint32Array.of(checksum), position)
    staged.commit({ durable })
    return checksum
  } finally {
    staged.discard()
  }
}

/** Undefined if the file is missing or damaged. All of it is verified before any is used. */
export function readSealed<T>(
  path: string,
  label: string,
  use: (reader: RecordReader) => T,
): T | undefined {
  if (!isFile(path)) return undefined
  return File.with(path, 'read', (file) => {
    const end = file.size() - 4
    if (end < 0) return undefined
    const buffer = new Uint8Array(Math.min(PIECE_BYTES, end))
    let checksum = crc32(label)
    for (let position = 0; position < end; position += PIECE_BYTES) {
      const piece = buffer.subarray(0, end - position)
      file.read(piece, position)
      checksum = crc32(piece, checksum)
    }
    const stored = new Uint32Array(1)
    file.read(stored, end)
    return stored[0] === checksum ? use(new RecordReader(file, end, checksum)) : undefined
  })
}
