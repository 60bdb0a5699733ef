import { spawn } from 'node:child_process';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { cleanEnv } from './scratch';

/**
 * Serves one repository on loopback through `git http-backend`. `intercept(request)` may give a status to answer with,
 * `{ redirect }`, `'cut'` to break the connection half way through the answer, or `'hang'`.
 */
export async function serveGit(origin, intercept = (request) => void request) {
  const served = { url: '', origin: '', requests: [], bytes: 0, close: undefined, idle: undefined };
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    const { authorization } = request.headersDistinct;
    const seen = {
      url: request.url,
      authorization,
      isFetch: body.includes('command=fetch') || 'content-encoding' in request.headers,
    };
    served.requests.push(seen);
    const verdict = intercept(seen);
    if (verdict === 'hang') return;
    if (typeof verdict === 'number')
      return void response.writeHead(verdict, { 'WWW-Authenticate': 'Basic realm="git"' }).end();
    if (verdict?.redirect) return void response.writeHead(302, { Location: verdict.redirect }).end();

    const [path, query = ''] = request.url.split('?');
    const env = cleanEnv({
      GIT_PROJECT_ROOT: origin,
      GIT_HTTP_EXPORT_ALL: '1',
      PATH_INFO: path.replace('/widget', '/.git'),
      QUERY_STRING: query,
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'] ?? '',
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'] ?? '',
      GIT_PROTOCOL: request.headers['git-protocol'] ?? '',
    });
    const backend = spawn('git', ['http-backend'], { env, stdio: ['pipe', 'pipe', 'ignore'] });
    backend.stdin.on('error', () => undefined).end(body);
    const output = Buffer.concat(await backend.stdout.toArray());
    const split = output.indexOf('\r\n\r\n');
    const headers = Object.fromEntries(
      output
        .toString('latin1', 0, split)
        .split('\r\n')
        .map((line) => line.split(': ')),
    );
    const content = output.subarray(split + 4);
    served.bytes += content.length;
    response.writeHead(parseInt(headers.Status ?? '200'), { ...headers, 'Content-Length': content.length });
    if (verdict === 'cut') response.write(content.subarray(0, content.length / 2), () => response.destroy());
    else response.end(content);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', () => resolve(undefined)));
  served.origin = `http://127.0.0.1:${(server.address() as { port }).port}`;
  served.url = `${served.origin}/widget`;
  served.close = () => server.close().closeAllConnections();
  served.idle = async () => {
    while (await promisify(server.getConnections).call(server)) await setTimeout(20);
  };
  return served;
}
