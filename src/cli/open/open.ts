import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { createReadStream, existsSync, readdirSync, statSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { chunksOf, sourceOf } from '../../base/byteSource';
import { count } from '../../base/words';
import { openFile } from '../../formats/intake/openFile';
import { describeProblem } from '../../formats/problem';
import type { FileToRead } from '../../formats/intake/rawFile';
import { Failure } from '../failure';
import { printLines } from '../output';
import { listFiles } from '../readPaths';

const LOOPBACK = '127.0.0.1';
const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** Every address is in a table that is made at the start, so no request can name a path of its own. */
function siteRoutes(): Map<string, string> {
  const site = fileURLToPath(new URL('../dist', import.meta.url));
  if (!existsSync(join(site, 'index.html'))) throw new Failure('The app is not built. Run npm run build.');
  const names = readdirSync(site, { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(join(site, name)).isFile(),
  );
  return new Map([
    ['/', join(site, 'index.html')],
    ...names.map((name): [string, string] => [`/${name.replaceAll(sep, '/')}`, join(site, name)]),
  ]);
}

export async function open(paths: string[], { port = 0, browser }: { port?: number; browser: boolean }): Promise<void> {
  const listed = await listFiles(paths);
  for (const file of listed) if ('status' in file) throw new Failure(describeProblem(file.problem));
  // Of a folder, only what Sandglass reads is served.
  const files: FileToRead[] = [];
  for (const file of listed)
    if ('blob' in file && (!file.inFolder || (await openFile(file)).length > 0)) files.push(file);

  const routes = siteRoutes();
  // Another user of this machine can reach the port too, but cannot guess this.
  const secret = randomUUID();
  const listing = JSON.stringify(files.map(({ path, inFolder }) => ({ path: path.replaceAll(sep, '/'), inFolder })));

  async function answer(address: string, response: ServerResponse): Promise<void> {
    const asset = routes.get(address);
    const [, key, place] = /^\/files\/([\w-]+)\/(\d*)$/.exec(address) ?? [];
    const file = key === secret && place ? files[Number(place)] : undefined;
    response.setHeader('Content-Type', TYPES[extname(asset ?? '')] ?? 'application/octet-stream');
    if (asset) await pipeline(createReadStream(asset), response);
    else if (file) await pipeline(chunksOf(sourceOf(file.blob)), response);
    else if (key === secret && !place) response.end(listing);
    else response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found\n');
  }
  const server = createServer(({ method, url = '/', headers }, response) => {
    response
      .setHeader('X-Content-Type-Options', 'nosniff')
      .setHeader('Cache-Control', 'no-store')
      .setHeader('Cross-Origin-Resource-Policy', 'same-origin');
    // A page elsewhere can point its own name at this address, but then sends that name.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '')) response.writeHead(403).end();
    else if (method !== 'GET' && method !== 'HEAD') response.writeHead(405).end();
    else answer(url.replace(/\?.*/, ''), response).catch(() => response.destroy());
  });
  await new Promise<void>((listening, fail) => {
    server.once('error', (error: NodeJS.ErrnoException) =>
      fail(
        new Failure(
          `Port ${port} ${error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`}. Choose another with --port.`,
        ),
      ),
    );
    server.listen(port, LOOPBACK, listening);
  });

  const address = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${files.length > 0 ? `#files=${secret}` : ''}`;
  printLines(process.stdout, [address]);
  printLines(process.stderr, [
    `Serving the app${files.length > 0 ? ` and ${count(files.length, 'file')}` : ''} to this machine only. Press Ctrl+C to stop.`,
  ]);
  if (browser) openBrowser(address);
}

function openBrowser(address: string): void {
  const [command = '', ...parameters] =
    process.platform === 'darwin'
      ? ['open']
      : process.platform === 'win32'
        ? ['rundll32', 'url.dll,FileProtocolHandler']
        : ['xdg-open'];
  spawn(command, [...parameters, address], { stdio: 'ignore', detached: true })
    .on('error', () => printLines(process.stderr, ['No browser could be started. Open the address yourself.']))
    .unref();
}
