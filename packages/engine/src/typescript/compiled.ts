// A user's TypeScript as plain data, which any thread can run without a compiler.

/** Both count from 1, as in a stack trace. */
export type Position = [line: number, column: number]

export interface Import {
  specifier: string
  /** Of another compiled file. Node loads all else. */
  url?: string
  /** By `import()`. */
  isDynamic: boolean
  /** The exports that the file uses by name. */
  names: string[]
  at: Position
}

export interface CompiledFile {
  url: string
  checksum: number
  /** The body of a function that gets the three `GIVEN`. Its lines are the source's. */
  code: string
  imports: Import[]
  /** By line, for each token in turn: where it starts in the code, and where in the source. */
  columns: number[][]
  /** A syntax error. The file then has no code. */
  mistake?: { message: string; at: Position }
}

/** A module, and then the files of the user's that it imports. */
export type Compiled = CompiledFile[]

/** Each is as long as the word that it replaces, so that no column moves. */
export const GIVEN = { require: '$import', exports: '$export', import: '$mport' }

export const isTypeScript = (url: string) => /\.[cm]?ts$/.test(url)
