import { existsSync, readdirSync } from 'node:fs'
import { dirname, join, normalize, relative, resolve, sep } from 'node:path'
import ts from 'typescript'
import { describe, expect, test } from 'vitest'
import { blocksOf, ENGINES, manifestOf, PACKAGES, PAGES, ROOT, textOf } from './repository.js'

/** A package may import only from later layers. */
const LAYERS = [
  ['cli'],
  ['bench', 'draw'],
  ['runner'],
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

const isOfPage = ({ file }) => file.startsWith(`browser${sep}`)
const packagesIn = (imports) =>
  imports
    .filter(({ from }) => !/^(\.|node:)/.test(from))
    .map(({ from }) => /^(@[^/]+\/)?[^/]+/.exec(from)[0])

/** A circle among the edges, or nothing. */
function circleIn(edges) {
  const cleared = new Set()
  function from(node, path) {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node]
    if (cleared.has(node)) return undefined
    for (const [source, target] of edges) {
      const circle = source === node && from(target, [...path, node])
      if (circle) return circle
    }
    cleared.add(node)
  }
  return edges.map(([source]) => from(source, [])).find(Boolean)
}

/** An import, as one between the two files or folders that lie side by side. */
function betweenSiblings(paths) {
  const [a, b] = paths.map((path) => path.split(sep))
  const depth = a.findIndex((part, i) => part !== b[i]) + 1
  return [a, b].map((parts) => parts.slice(0, depth).join('/'))
}

/** The text of each string and template in a source file. */
function textsIn(path) {
  const texts = []
  function visit(node) {
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) texts.push(node.text)
    ts.forEachChild(node, visit)
  }
  visit(ts.createSourceFile(path, textOf(path), ts.ScriptTarget.Latest))
  return texts
}

test('a circle is found between folders, too', () => {
  const imports = [
    ['a/1', 'b/1'],
    ['b/2', 'c'],
    ['c', 'a/2'],
  ].map((paths) => betweenSiblings(paths.map(normalize)))
  expect(circleIn(imports)).toEqual(['a', 'b', 'c', 'a'])
  expect(circleIn(imports.slice(1))).toBeUndefined()
})

describe.each(PACKAGES)('$folder', ({ name, folder, manifest }) => {
  const source = join(ROOT, folder, 'src')
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'))
  const imports = files.flatMap((file) =>
    ts
      .preProcessFile(textOf(folder, 'src', file))
      .importedFiles.map(({ fileName }) => ({ file, from: fileName })),
  )
  const packages = packagesIn(imports.filter((each) => !isOfPage(each)))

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

  test('has no circle of imports among its files or its folders', () => {
    const own = imports
      .filter(({ from }) => from.startsWith('.'))
      .map(({ file, from }) => [file, join(dirname(file), from.replace(/\.js$/, '.ts'))])
    expect(circleIn(own.map(betweenSiblings))).toBeUndefined()
  })

  test.skipIf(['cli', 'bench'].includes(name))(
    'names no flag in its messages, but the option',
    () => {
      const texts = files.flatMap((file) => textsIn(join(folder, 'src', file)))
      expect(texts.filter((text) => /[ (]--[a-z]/.test(text))).toEqual([])
    },
  )

  test('depends on just what it and its example import', () => {
    const declared = Object.keys(dependenciesOf(manifest))
    // What a page's script imports is inlined by the build, which in an install from git is the root's.
    const inlined = packagesIn(imports.filter(isOfPage))
    for (const { devDependencies = {} } of [manifest, manifestOf('.')])
      expect(inlined.filter((each) => !(each in devDependencies))).toEqual([])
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
