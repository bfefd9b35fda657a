#!/usr/bin/env node
// CommonJS, because starting the ES module loader takes longer than reading a small filter.
require('../dist/cli.cjs');
