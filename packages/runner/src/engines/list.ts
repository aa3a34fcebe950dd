// The engines, fastest first. Each is loaded when it is needed: all five take as long as a small job does.

import { definition as bishard } from '@graphmill/bishard/internal/definition'
import type { Engine } from '@graphmill/engine'
import type { EngineDefinition } from '@graphmill/engine/internal'
import { definition as graphslice } from '@graphmill/graphslice/internal/definition'
import { definition as ligra } from '@graphmill/ligra/internal/definition'
import { definition as psw } from '@graphmill/psw/internal/definition'
import { definition as vpart } from '@graphmill/vpart/internal/definition'

const LIST = [
  { ...ligra, load: async () => (await import('@graphmill/ligra')).ligra },
  { ...vpart, load: async () => (await import('@graphmill/vpart')).vpart },
  { ...psw, load: async () => (await import('@graphmill/psw')).psw },
  { ...bishard, load: async () => (await import('@graphmill/bishard')).bishard },
  { ...graphslice, load: async () => (await import('@graphmill/graphslice')).graphslice },
] as const

export type EngineEntry = EngineDefinition & { load(): Promise<Engine> }
/** Each entry with its exact types, from which the library's follow. */
export type ListedEngine = (typeof LIST)[number]

export const ENGINES: readonly EngineEntry[] = LIST
