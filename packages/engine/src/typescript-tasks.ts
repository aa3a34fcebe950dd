// The entry of the thread that compiles a user's TypeScript.

import type { TaskFunction } from '@graphmill/runtime'
import { compile } from './typescript/compile.js'
import type { Compiled } from './typescript/compiled.js'

export const work: TaskFunction<string, Compiled> = (_, url) => compile(url)
