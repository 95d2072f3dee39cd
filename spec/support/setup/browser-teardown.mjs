export default function tearDown() {
  globalThis.closeSpecServer();
}
