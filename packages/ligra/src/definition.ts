import { CODECS, type EngineDefinition } from '@graphmill/engine/internal'
import { oneOf } from '@graphmill/runtime/internal'

export const definition = {
  name: 'ligra',
  worksIn: 'memory',
  options: {
    codec: {
      type: oneOf(CODECS),
      placeholder: 'name',
      help: 'how the lists are held (default: raw, if that fits)',
    },
  },
} as const satisfies EngineDefinition
