import { importFaults } from './imports/rules.ts';
import { readWorkspace } from './imports/workspace.ts';

const faults = importFaults(readWorkspace());
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
