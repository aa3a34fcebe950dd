// The repository's packages and pages, as the tests of the whole read them.

import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { ENGINES as DEFINITIONS } from '@graphmill/runner/internal'

export const ROOT = fileURLToPath(new URL('../../../..', import.meta.url))
export const ENGINES = DEFINITIONS.map(({ name }) => name)

export const textOf = (...path) => readFileSync(join(ROOT, ...path), 'utf8')
export const manifestOf = (folder) => JSON.parse(textOf(folder, 'package.json'))

export const PACKAGES = ['apps', 'packages'].flatMap((group) =>
  readdirSync(join(ROOT, group)).map((name) => ({
    name,
    folder: `${group}/${name}`,
    manifest: manifestOf(`${group}/${name}`),
  })),
)

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
  ...PACKAGES.map(({ folder }) => `${folder}/README.md`),
]

export const blocksOf = (page, language) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)]
    .filter(([, marked]) => marked === language)
    .map(([, , code]) => code)
