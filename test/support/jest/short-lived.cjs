// A `kaitsu` process that a test starts is gone before most of V8's optimising would pay off.
// The flags are those of Node.js 20, and later versions complain of them.
if (/cli\/main\.js$/.test(process.argv[1]) && process.version.startsWith('v20.')) {
  process
    .getBuiltinModule('node:v8')
    .setFlagsFromString(
      '--interrupt-budget=2000000 --wasm-tiering-budget=2000000000 --semi-space-growth-factor=16 --no-parallel-scavenge',
    );
}
