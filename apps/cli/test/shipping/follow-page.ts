// Follows a page of the manual as its reader would, and compares what the commands print with what it shows.

import { exec } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { expect } from 'vitest'
import { environment } from './examples.js'
import { blocksOf, ROOT, textOf } from './repository.js'

export const COMMAND = /(?:^|(?<=\| ))(?:graphmill|npm start --|npx --no -- graphmill) /
const EACH_COMMAND = new RegExp(COMMAND, 'g')
const SHOWS_FILE = /^(head|cat) /

/** A block of commands or of JavaScript, and the block of text right after it, if there is one. */
const STEP = /^```(sh|js)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms

/** Times, amounts of memory and numbers of threads, which depend on the machine. */
const FIGURE = /\b[\d.]+( m?s| [MG]iB|M| threads?)\b/g
/** The end of a long decimal depends on the order in which threads add. */
const LAST_DIGITS = /(?<=\.\d{9})\d+/g

const linesOf = (text) => text.replace(FIGURE, '#').replace(LAST_DIGITS, '').split('\n')

const outcomeOf = (script, cwd) =>
  new Promise((resolve) =>
    exec(script, { cwd, env: environment }, (error, stdout, stderr) =>
      resolve({ failed: error !== null, stdout, stderr }),
    ),
  )

/** A picture that the page both draws and shows is a snapshot, which `npm test -- manual --update` writes anew. */
async function expectPictures(page, folder) {
  const commands = blocksOf(page, 'sh').join('')
  for (const [, link] of textOf(page).matchAll(/^!\[.*\]\((.+)\)$/gm)) {
    if (!commands.includes(` ${basename(link)} `)) continue
    const drawn = readFileSync(join(folder, basename(link)), 'utf8')
    await expect(drawn).toMatchFileSnapshot(join(ROOT, dirname(page), link))
  }
}

/**
 * A page shows all of standard output, and any lines of standard error.
 * A command must succeed, unless the page shows its error. Lines that set up or install are not run,
 * and a script whose first line is a comment with a file's name is saved under that name.
 */
export async function followPage(page, graphmill, folder) {
  for (const [, language, code, shown] of textOf(page).matchAll(STEP)) {
    if (language === 'js') {
      const name = /^\/\/ (\S+\.mjs)\n/.exec(code)?.[1]
      if (name) writeFileSync(join(folder, name), code)
      continue
    }
    const commands = code.split('\n').filter((line) => COMMAND.test(line) || SHOWS_FILE.test(line))
    const script = [
      'set -e',
      ...commands.map((line) => line.replace(EACH_COMMAND, `${graphmill} `)),
    ]
    const { failed, stdout, stderr } = await outcomeOf(script.join('\n'), folder)
    const context = `${code}${stderr}`
    expect(failed, context).toBe(shown?.startsWith('error: ') ?? false)
    if (shown === undefined) continue

    const notes = new Set(linesOf(stderr).filter(Boolean))
    const expected = linesOf(shown).filter((line) => !notes.has(line))
    expect.soft(linesOf(stdout).join('\n'), context).toBe(expected.join('\n'))
  }
  await expectPictures(page, folder)
}
