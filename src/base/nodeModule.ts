type Modules = Pick<NodeJS.Process, 'getBuiltinModule'>;

const host = (globalThis as { process?: Partial<Modules> }).process;

/** One of Node's own modules, or nothing in a browser. It is asked for at run time, so that no bundle names it. */
export function nodeModule(name: 'crypto'): typeof import('node:crypto') | undefined;
export function nodeModule(name: 'buffer'): typeof import('node:buffer') | undefined;
export function nodeModule(name: 'zlib'): typeof import('node:zlib') | undefined;
export function nodeModule(name: string): object | undefined {
  return host?.getBuiltinModule?.(name);
}
