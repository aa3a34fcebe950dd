import { spawnSync } from 'node:child_process'
import { existsSync, realpathSync } from 'node:fs'
import { relative } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { GraphmillError, ProgramError } from '@graphmill/runtime'
import { messageOf, RunStopped, say } from '@graphmill/runtime/internal'
import { compiledUrls, sourceColumn } from '../typescript/evaluate.js'

const PLACE = /(file:\/\/\S+?):(\d+):(\d+)/g

/** How messages name a user's module. */
export function programName(url: string): string {
  const path = fileURLToPath(url)
  const nearby = relative(process.cwd(), path)
  return nearby.startsWith('..') ? path : nearby
}

/** The calls of a stack trace, with the columns that compiled files have in their sources. */
const framesOf = (stack: string) =>
  (stack.match(/^ +at .*/gm) ?? []).map((frame) =>
    frame.replace(
      PLACE,
      (_, url, line, column) => `${url}:${line}:${sourceColumn(url, [+line, +column])}`,
    ),
  )

/** Where the innermost call in the user's files is. */
function placeIn(frames: string[], url: string): string | undefined {
  const compiled = compiledUrls()
  // Node names a module by its real path.
  const own = [url, existsSync(new URL(url)) && pathToFileURL(realpathSync(new URL(url))).href]
  for (const [, file, line, column] of frames.join('\n').matchAll(PLACE)) {
    if (compiled.includes(file)) return `${programName(file)}, line ${line}, column ${column}`
    if (own.includes(file)) return `${programName(url)}, line ${line}`
  }
  return undefined
}

const blamed = new WeakSet<object>()

/** Points whatever a user's module threw at the line of that module. */
export function blameProgram(error: unknown, url: string, knownLine?: string): unknown {
  if (error instanceof RunStopped || blamed.has(Object(error))) return error
  if (error instanceof GraphmillError && error.code !== 'program') return error
  const { stack = '', message = String(error), name } = Object(error)
  const frames = framesOf(String(stack))
  const kind = name && name !== 'Error' && name !== 'ProgramError' ? `${name}: ` : ''
  const place = knownLine
    ? `${programName(url)}, line ${knownLine}`
    : (placeIn(frames, url) ?? programName(url))
  const text = error instanceof GraphmillError ? messageOf(error) : String(message)
  const placed = new ProgramError(say`${place}: ${kind}${text}`, { cause: error })
  // Its own stack would only show who caught it, and a cause does not cross threads.
  if (frames.length > 0) placed.stack = [`${placed.name}: ${placed.message}`, ...frames].join('\n')
  blamed.add(placed)
  return placed
}

/** A syntax error from `import` does not say where it is, but Node's own check of the file does. */
export function blameImport(error: unknown, url: string): unknown {
  if (!(error instanceof SyntaxError)) return blameProgram(error, url)
  const { stderr } = spawnSync(process.execPath, ['--check', fileURLToPath(url)], {
    encoding: 'utf8',
  })
  return blameProgram(error, url, /^.*:(\d+)$/m.exec(stderr ?? '')?.[1])
}
