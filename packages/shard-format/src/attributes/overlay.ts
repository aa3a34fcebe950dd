// Lays the attributes of other stores over those of one, by id.

import { ResourceError } from '@graphmill/runtime'
import { formatCount } from '@graphmill/runtime/internal'
import { type Attribute, spellAttribute } from '../read/attributes.js'
import { rankFinder } from '../read/id-dictionary.js'
import { type StoreHandle, type StoreReader, scatteredReader } from '../read/store-reader.js'
import { MAX_ATTRIBUTES } from '../schema/limits.js'

export interface Overlay {
  store: StoreHandle
  /** Its missing values remove those beneath them. Otherwise they leave them as they are. */
  clears?: boolean
}

interface Layer {
  attribute: Attribute
  /** In the layer's own store, or -1. */
  rankOf(rank: number): number
  clears?: boolean
}

/** A later layer wins. Fast when the ranks ascend. */
export function overlaidAttributes(store: StoreReader, overlays: Overlay[]): Attribute[] {
  const { ids } = store
  const layers = new Map<string, Layer[]>(
    store.attributes.map((attribute) => [attribute.name, [{ attribute, rankOf: (rank) => rank }]]),
  )
  for (const { store: handle, clears } of overlays) {
    // Ids of another kind are in another order, and small pages keep many columns small.
    const other = scatteredReader(handle)
    const find = rankFinder(other.ids, ids.kind)
    let [asked, found] = [-1, -1]
    function rankOf(rank: number): number {
      if (rank !== asked) [asked, found] = [rank, find(ids.idOf(rank), ids.sideOf(rank))]
      return found
    }
    for (const attribute of other.attributes)
      layers.set(attribute.name, [
        { attribute, rankOf, clears },
        ...(layers.get(attribute.name) ?? []),
      ])
  }
  if (layers.size > MAX_ATTRIBUTES)
    throw new ResourceError(`A store can have at most ${formatCount(MAX_ATTRIBUTES)} attributes.`)
  return [...layers.values()].map(merged)
}

/** Layers of different types become text. A column with no values has no type to speak of. */
function merged(layers: Layer[]): Attribute {
  const all = layers.map(({ attribute }) => attribute)
  const typed = all.filter(({ isEmpty }) => !isEmpty)
  const [{ name, type }] = typed.length > 0 ? typed : all
  const isMixed = typed.some((each) => each.type !== type)
  return {
    name,
    type: isMixed ? 'text' : type,
    isWhole: (!isMixed && typed.length > 0 && typed.every(({ isWhole }) => isWhole)) || undefined,
    isEmpty: typed.length === 0 || undefined,
    at(rank) {
      for (const { attribute, rankOf, clears } of layers) {
        const own = rankOf(rank)
        const value = own < 0 ? undefined : attribute.at(own)
        if (value !== undefined) return isMixed ? spellAttribute(attribute, value) : value
        if (own >= 0 && clears) break
      }
      return undefined
    },
  }
}
