// The vertices' attributes, as a portable program reads them.

import { crc32 } from 'node:zlib'
import { InputError } from '@graphmill/runtime'
import { option, quoted, say } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import type { Attribute } from '@graphmill/shard-format/internal'
import type { Job } from '../engine.js'
import type { RecordProgram } from './record-program.js'

type Declared = RecordProgram['attributes']
export type Attributes = Record<string, number | string | boolean | undefined>

export function requireAttributes(declared: Declared, { attributes = [] }: GraphInfo): void {
  for (const [name, type] of Object.entries(declared ?? {})) {
    const found = attributes.find((each) => each.name === name)
    const others = attributes.map((each) => quoted(each.name)).join(', ') || 'none'
    if (!found)
      throw new InputError(
        say`The program reads the attribute ${quoted(name)}, but the vertices have ${others}. Give them a table with ${option('vertices')}.`,
      )
    if (found.type !== type && !found.isEmpty)
      throw new InputError(
        `The program reads the attribute ${quoted(name)} as '${type}', but it is of the type '${found.type}'.`,
      )
  }
}

/** Undefined if the program reads none, in which case the store is not opened. */
export function attributeReader(
  declared: Declared,
  openStore: () => StoreReader,
): ((rank: number) => Attributes) | undefined {
  const names = Object.keys(declared ?? {})
  if (names.length === 0) return undefined
  const { attributes } = openStore()
  const wanted = names.map((name) => attributes.find((each) => each.name === name) as Attribute)
  return (rank) => {
    const values: Attributes = Object.create(null)
    for (const { name, type, at } of wanted) {
      const value = at(rank)
      values[name] = type === 'boolean' && value !== undefined ? value !== 0 : value
    }
    return values
  }
}

/** What a checkpoint knows its graph by. A store's own fingerprint leaves the attributes out. */
export function fingerprintFor(
  { offers }: Job,
  store: StoreReader,
  fingerprint = store.fingerprint,
): string {
  if (!offers?.portable?.attributes) return fingerprint
  const checksums = Object.values(store.handle.files).map(({ checksum }) => checksum)
  return `${fingerprint}, attributes ${crc32(checksums.join()).toString(16)}`
}
