export default function tearDown() {
  return globalThis.services.stop();
}
