import {
  CHECKPOINTS,
  type EngineDefinition,
  PARTITIONS,
  UPDATE_API,
} from '@graphmill/engine/internal'
import { PATH, SWITCH } from '@graphmill/runtime/internal'

export const definition = {
  name: 'psw',
  api: UPDATE_API,
  worksIn: 'disk',
  options: { ...PARTITIONS, ...CHECKPOINTS },
  commandOptions: {
    stream: {
      type: PATH,
      placeholder: 'file',
      help: 'lines of [+|-] SOURCE TARGET [WEIGHT] for an evolving program; - is standard input',
    },
    commit: { type: SWITCH, help: "keep an evolving program's changes in the store" },
  },
} as const satisfies EngineDefinition
