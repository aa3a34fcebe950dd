// The part of the WebAssembly API that is used here, which Node's types leave out.

interface WebAssemblyApi {
  Memory: new (size: {
    initial: number
    maximum: number
    shared: true
  }) => { buffer: SharedArrayBuffer }
  Module: new (binary: Uint8Array) => object
  Instance: new (module: object, imports: object) => { exports: unknown }
}

/** Undefined under `--jitless`. */
export const webAssembly: WebAssemblyApi | undefined = Reflect.get(globalThis, 'WebAssembly')
