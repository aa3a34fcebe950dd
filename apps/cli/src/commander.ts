import { createRequire } from 'node:module'

// Importing a CommonJS package has Node parse it for its exports first, which doubles the time to load it.
const commander: typeof import('commander') = createRequire(import.meta.url)('commander')

export const { Argument, Command, CommanderError, InvalidArgumentError, Option } = commander
