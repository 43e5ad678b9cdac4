// CommonJS, because the SDK loads it with require().
// eslint-disable-next-line @typescript-eslint/no-require-imports
import common = require('@temporalio/common');

// Moves failure messages and stacks into a payload, where the codec encrypts them.
export = { failureConverter: new common.DefaultFailureConverter({ encodeCommonAttributes: true }) };
