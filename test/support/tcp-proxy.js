import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Stands where a failover's address does: in front of the loopback server that `url` names. */
export async function startProxy(url) {
  const front = new URL(url);
  let port = Number(front.port);
  const links = [];
  const server = createServer({ allowHalfOpen: true }, (near) => {
    const far = connect(port, '127.0.0.1');
    for (const socket of [near, far]) socket.on('error', () => undefined);
    near.pipe(far).pipe(near);
    links.push([near, far]);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  front.port = server.address().port;

  return {
    url: front.href,
    /** Open connections stay where they are. */
    sendNewConnectionsTo: (other) => void (port = Number(other)),
    /** Open connections carry nothing more, and neither end is told. */
    loseOpenConnections: () => links.flat().forEach((socket) => socket.unpipe().pause()),
    close() {
      links.flat().forEach((socket) => socket.destroy());
      server.close();
    },
  };
}
