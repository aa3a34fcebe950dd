import {
  CHECKPOINTS,
  type EngineDefinition,
  PARTITIONS,
  UPDATE_API,
} from '@graphmill/engine/internal'

export const definition = {
  name: 'bishard',
  api: UPDATE_API,
  worksIn: 'disk',
  options: { ...PARTITIONS, ...CHECKPOINTS },
} as const satisfies EngineDefinition
