// Patterns for file names, as a shell has them.

import { sep } from 'node:path'

export const ANY_FOLDERS = '**'

export const stepsOf = (path: string) => path.split(sep === '/' ? '/' : /[/\\]/)

export const isPattern = (text: string) => /[*?]|\[.+\]/.test(text)

/** Tests one name, which has no `/`. */
export function matcherOf(step: string): RegExp {
  const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
  const source = step.replace(/\*+|\[([!^]?)(\][^\]]*|[^\]]+)\]|./gsu, (token, not, members) => {
    if (members !== undefined) return `[${not && '^'}${literal(members)}]`
    return token === '?' ? '.' : token.startsWith('*') ? '.*' : literal(token)
  })
  try {
    return new RegExp(`^${source}$`, 'su')
  } catch {
    // A range such as [z-a] holds nothing.
    return /$./
  }
}

/** Whether a path, or a folder that holds it, matches. Both are in steps. */
export function leadsTo([step, ...rest]: string[], path: string[]): boolean {
  if (step === undefined) return true
  if (path.length === 0) return false
  if (step === ANY_FOLDERS) return leadsTo(rest, path) || leadsTo([step, ...rest], path.slice(1))
  return (step === path[0] || matcherOf(step).test(path[0])) && leadsTo(rest, path.slice(1))
}
