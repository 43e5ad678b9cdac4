import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Stands where a failover's address does: in front of the loopback server that `url` names. */
export async function startProxy(url) {
  const front = new URL(url);
  let port = Number(front.port);
  let isSilent = false;
  const sockets = [];
  const lost = new Set();

  function lose(socket) {
    lost.add(socket);
    socket.unpipe().pause();
  }

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (near) => {
    sockets.push(near);
    if (isSilent) return lose(near.on('error', () => undefined));
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    sockets.push(far);
    near.on('error', () => lost.has(near) || far.destroy());
    far.on('error', () => lost.has(far) || near.destroy());
    near.pipe(far).pipe(near);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  front.port = server.address().port;

  return {
    url: front.href,
    /** Open connections stay where they are. */
    sendNewConnectionsTo: (other) => void (port = Number(other)),
    /** Open connections carry nothing more, and neither end is told. */
    loseOpenConnections: () => sockets.forEach(lose),
    /** While this is on, a new connection is lost from the start. */
    loseNewConnections: (isOn) => void (isSilent = isOn),
    lostSockets: () => lost.size,
    close() {
      sockets.forEach((socket) => socket.destroy());
      server.close();
    },
  };
}
