import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/**
 * Serves JSON on loopback while `use` runs. `answer` gets each request, and gives `[status, body, headers]`, or nothing
 * to cut the connection.
 */
export async function withJsonServer(answer, use) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const text = Buffer.concat(await incoming.toArray()).toString();
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: text ? JSON.parse(text) : undefined };
    requests.push(request);
    const [status, body, extra] = answer(request) ?? [];
    if (status === undefined) return void incoming.socket.destroy();
    response.writeHead(status, { 'content-type': 'application/json', ...extra }).end(body && JSON.stringify(body));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    return await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests);
  } finally {
    server.closeAllConnections();
    await new Promise((resolve) => server.close(resolve));
  }
}
