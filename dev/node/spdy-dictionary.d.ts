declare module "spdy-transport/lib/spdy-transport/protocol/spdy/dictionary.js" {
  const byVersion: { 3: Buffer };
  export default byVersion;
}
