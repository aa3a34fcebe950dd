import {
  CHECKPOINTS,
  type EngineDefinition,
  PARTITIONS,
  strategy,
} from '@graphmill/engine/internal'

export const definition = {
  name: 'vpart',
  isPortableOnly: true,
  worksIn: 'disk',
  options: {
    ...PARTITIONS,
    strategy: strategy('partition', 'sort-reduce', 'on-demand'),
    ...CHECKPOINTS,
  },
} as const satisfies EngineDefinition
