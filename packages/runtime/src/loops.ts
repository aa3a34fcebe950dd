import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type { Heap } from './heap.js'
import { webAssembly } from './web-assembly.js'

/**
 * A package's hot loops, as built from its `src/assembly`. They take addresses in a heap, and check
 * no bounds. A call stays in the code that it started in, so long work is done in short calls,
 * which lets V8's optimised code take over.
 */
export class CompiledLoops<Loops> {
  private module: object | undefined
  private readonly instances = new WeakMap<object, Loops>()

  /** `beside` is the URL of a built module of the package `name`. */
  constructor(
    private readonly name: string,
    private readonly beside: string,
  ) {}

  /** This thread's loops over a heap: in WebAssembly, or else translated to JavaScript. */
  on(heap: Heap): Loops {
    const loops = this.instances.get(heap.buffer) ?? this.instantiate(heap)
    this.instances.set(heap.buffer, loops)
    return loops
  }

  private instantiate({ buffer, memory }: Heap): Loops {
    const { name, beside } = this
    if (!memory || !webAssembly)
      return createRequire(beside)(`./${name}-loops.cjs`)({ env: { memory: { buffer } } })
    this.module ??= new webAssembly.Module(readFileSync(new URL(`./${name}.wasm`, beside)))
    return new webAssembly.Instance(this.module, { env: { memory } }).exports as Loops
  }
}
