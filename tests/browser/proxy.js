// A CDN, or a host with rules of its own, in front of a plain file host.
import http from "node:http";

/** `answer` takes the address at `host` that was asked for, and gives a `Response`. Closing the proxy closes both. */
export async function proxy(host, answer) {
  const server = http.createServer(async (request, response) => {
    try {
      const given = await answer(new URL(request.url, host.url));
      const body = Buffer.from(await given.arrayBuffer());
      response.writeHead(given.status, Object.fromEntries(given.headers)).end(body);
    } catch {
      // The host may have closed while the browser still asks.
      response.destroy();
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => {
    server.close().closeAllConnections();
    host.close();
  };
  return { url: Object.assign(new URL(host.url), { port: server.address().port }).href, close };
}
