// A package's `src/browser` becomes one script, which every page then holds.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/

/** The licences of the libraries ask that their notices go wherever their code does. */
function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each))
  return `${name} ${version}\n\n${readFileSync(join(folder, file), 'utf8').trim()}`
}

export async function bundlePage(packageFolder, outputFolder) {
  const entry = join(packageFolder, 'src', 'browser', 'main.ts')
  if (!existsSync(entry)) return
  const { build } = await import('esbuild')
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2020',
    legalComments: 'none',
    metafile: true,
    write: false,
  })
  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => PACKAGE_FOLDER.exec(file)?.[0] ?? [],
  )
  const notices = [...new Set(folders.map(noticeOf))].sort().join('\n\n---\n\n')
  // A browser reads any line end as a newline before it compares a script with its hash.
  const script = `/*! This script includes:\n\n${notices}\n*/\n${outputFiles[0].text}`.replace(
    /\r\n?/g,
    '\n',
  )
  if (/<\/script|<!--/i.test(script)) throw new Error(`${entry} cannot stand inside a page.`)
  writeFileSync(join(outputFolder, 'page-script.js'), script)
}
