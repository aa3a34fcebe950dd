import { existsSync, readdirSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import ts from 'typescript'
import { describe, expect, test } from 'vitest'
import { blocksOf, ENGINES, manifestOf, PACKAGES, PAGES, ROOT, textOf } from './repository.js'

/** A package may import only from later layers. */
const LAYERS = [
  ['cli'],
  ['bench'],
  ENGINES,
  ['out-of-core'],
  ['algorithms'],
  ['engine'],
  ['graph-io'],
  ['shard-format'],
  ['runtime'],
]
const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name))
const isSibling = (name) => name.startsWith('@graphmill/')
const dependenciesOf = (manifest) => ({
  ...manifest.dependencies,
  ...manifest.optionalDependencies,
})

describe.each(PACKAGES)('$folder', ({ name, folder, manifest }) => {
  const source = join(ROOT, folder, 'src')
  const imports = readdirSync(source, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) =>
      ts
        .preProcessFile(textOf(folder, 'src', file))
        .importedFiles.map(({ fileName }) => ({ file, from: fileName })),
    )
  const packages = imports
    .filter(({ from }) => !/^(\.|node:)/.test(from))
    .map(({ from }) => /^(@[^/]+\/)?[^/]+/.exec(from)[0])

  test('imports only from the layers below it', () => {
    expect(layerOf(name), 'its layer').toBeGreaterThanOrEqual(0)
    const upward = packages
      .filter(isSibling)
      .filter((other) => layerOf(other.split('/')[1]) <= layerOf(name))
    const outward = imports.filter(({ file, from }) =>
      relative(source, resolve(source, dirname(file), from)).startsWith('..'),
    )
    expect([...upward, ...outward]).toEqual([])
  })

  test('depends on just what it and its example import', () => {
    const declared = Object.keys(dependenciesOf(manifest))
    const example = blocksOf(`${folder}/README.md`, 'js').join()
    expect(packages.filter((each) => !declared.includes(each))).toEqual([])
    expect(declared.filter((each) => !packages.includes(each) && !example.includes(each))).toEqual(
      [],
    )
  })
})

test('the root package has the version and the dependencies of what it inlines', () => {
  const root = manifestOf('.')
  const needed = PACKAGES.flatMap(({ manifest }) => Object.entries(dependenciesOf(manifest)))
  expect(dependenciesOf(root)).toEqual({
    '@types/node': expect.any(String),
    ...Object.fromEntries(needed.filter(([name]) => !isSibling(name))),
  })
  for (const { manifest } of PACKAGES) expect(manifest.version).toBe(root.version)
})

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    [...textOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = [...textOf(page).matchAll(/\]\((?!https:)([^)]+)\)/g)].filter(([, link]) => {
    const [file, anchor] = link.split('#')
    const path = file ? join(dirname(page), file) : page
    return !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor))
  })
  expect(broken.map(([, link]) => link)).toEqual([])
})
